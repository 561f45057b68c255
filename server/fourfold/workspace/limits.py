"""How much the workspace takes on. docs/limits.md states each of these."""

MAX_FILE_BYTES = 16 << 20

# Of one file, in an editor and in the text report. The other formats list every finding.
MAX_SHOWN_FINDINGS = 1_000

# What the server analyses of its folders in the background. Open files and their imports come on top.
MAX_INDEXED_SCRIPTS = 20_000
MAX_INDEXED_BYTES = 32 << 20
MAX_INDEXED_ENTRIES = 500_000

# Files and folders looked at in a search that nobody asked for: for a script's importers, or for Java.
MAX_SEARCHED_ENTRIES = 50_000
