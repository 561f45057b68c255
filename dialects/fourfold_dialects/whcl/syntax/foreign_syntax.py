"""What to write in whcl in place of the Tcl commands that it lacks."""

from typing import Final

# The commands whose arguments stay as they are, so that a new name is the whole fix.
RENAMED: Final = {"puts": "echo", "list": "array", "error": "throw"}

ADVICE: Final = {
    "after": "Wait with `whcl.time.mssleep 500`, after `whcl.install-api time`.",
    "append": "Write `set text concat $text more`, or collect the parts in a `whcl.Buffer`.",
    "apply": "Call the value itself, as in `$action 1 2`.",
    "cd": "Write `whcl.fs.chdir $folder`, after `whcl.install-api fs`.",
    "clock": "Write `whcl.time.time` or `whcl.time.strftime`, after `whcl.install-api time`.",
    "close": "Files are read and written whole, with `read-file` and `write-file` of `whcl.Buffer`.",
    "dict": "Make an object with `object key value`, and read it as `table.key` or `table[$key]`.",
    "error": "Write `throw`.",
    "file": "The functions for files are in `whcl.fs`, after `whcl.install-api fs`.",
    "format": 'Write `["%1$s".apply-format $value]`.',
    "gets": "Read a whole file with `[whcl.Buffer.read-file $path]`.",
    "global": "Hand the value to the proc with `using {name $name}`, or keep it in `whcl.client`.",
    "join": 'Write `[items.join ", "]`.',
    "lappend": "Write `items.push $value`.",
    "lassign": "Declare each name from its entry, as in `decl first items.0`.",
    "lindex": "Write `items[$index]`, or `items.0` for a fixed position.",
    "linsert": "Add at the ends with `items.push` and `items.unshift`.",
    "list": "Write `array`.",
    "llength": "Write `[items.length]`.",
    "lmap": "Loop with `foreach`, and `push` each result onto a new array.",
    "lrange": "Write `[items.slice $offset $count]`.",
    "lreplace": "Write `set items[$index] $value`, or `items.unset-index $index`.",
    "lreverse": "Write `items.reverse`, which changes the array itself.",
    "lsearch": "Write `[items.index-of $value]`.",
    "lset": "Write `set items[$index] $value`.",
    "lsort": "Write `items.sort`, which changes the array itself.",
    "namespace": "Group names in an object: `decl tools object -scope {...}`.",
    "open": "Files are read and written whole, with `read-file` and `write-file` of `whcl.Buffer`.",
    "package": "Load a builtin API with `whcl.install-api`, and a script with `whcl.require`.",
    "puts": "Write `echo`.",
    "pwd": "Write `[whcl.fs.getcwd]`, after `whcl.install-api fs`.",
    "read": "Read a whole file with `[whcl.Buffer.read-file $path]`.",
    "regexp": 'Without a module, strings match only globs: `[text.matches-glob "*.txt"]`.',
    "regsub": "Without a module, only fixed text is replaced: `[text.replace old new]`.",
    "rename": "A proc is a value: write `decl new-name $old-name`, then `unset old-name`.",
    "source": 'Write `eval -> [new whcl.Script -f "path"]`, after `whcl.install-api Script`.',
    "split": 'Write `[text.split ","]`.',
    "string": "Strings have methods, as in `[text.length]` and `[text.to-upper]`.",
    "subst": "Nothing is substituted in a string: join the parts with `concat`.",
    "switch": "Write a chain of `if {...} {...} else if {...} {...}`.",
    "try": "Write `catch failure {...}`, then test `$failure`.",
    "uplevel": "Give the proc `-xsym`, and it sees its caller's names.",
    "upvar": "Give the proc `-xsym`, or bind the variable with `using {name [alias name]}`.",
    "variable": "Write `decl`.",
}

# Tcl's subcommands of `info` that have a counterpart with the same arguments.
INFO: Final = {"exists": "is-declared"}

# Operators that are words, in Tcl or elsewhere.
OPERATORS: Final = {"eq": "==", "ne": "!=", "and": "&&", "or": "||"}

# The variables that tclsh gives a script.
VARIABLES: Final = {
    "argc": "The script's arguments are in `whcl.ARGV`.",
    "argv": "`argv` exists only inside a proc; the script's arguments are in `whcl.ARGV`.",
    "argv0": "The script's own path is `__FILE`.",
}

# Other languages' words for builtin commands.
FOREIGN: Final = {"function": "proc", "def": "proc", "let": "decl", "var": "decl", "print": "echo"}
