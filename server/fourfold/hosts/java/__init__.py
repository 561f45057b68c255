"""Reads a Java host: its annotated classes, and the calls that its set-up code makes into a library."""
