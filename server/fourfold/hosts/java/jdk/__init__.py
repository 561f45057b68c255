"""What the methods of the JDK give, for the arguments that are known."""
