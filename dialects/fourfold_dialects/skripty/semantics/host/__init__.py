"""What a Java host defines, worked out from its annotations and from its calls to Skripty."""
