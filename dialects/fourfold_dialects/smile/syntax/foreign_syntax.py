"""What to write in Smile for the words that people bring from other languages."""

_LOOP = "Smile has no such loop: write `items each |item| ...`."
_FUNCTION = "A function is written `name = |a b| ...`, and called as `[name 1 2]`."
_LEAVE = "To leave a loop, write `till done do ...` and name the flag `done` in its body."

# These start a statement of which nothing else makes sense to Smile.
STATEMENT_ADVICE = {
    **dict.fromkeys(("for", "foreach"), _LOOP),
    **dict.fromkeys(("function", "def", "fn", "func"), _FUNCTION),
    "switch": "Smile has no such statement: write a chain of `else if`.",
    "class": "Smile has no classes: write `Name = new { ... }`.",
}
ADVICE = {
    **dict.fromkeys(("this", "self"), "A method gets its object as its first parameter, as in `|self| ...`."),
    "break": _LEAVE,
}
REPLACEMENTS = {
    **dict.fromkeys(("nil", "None", "undefined"), "null"),
    **dict.fromkeys(("elif", "elsif", "elseif"), "else if"),
    **dict.fromkeys(("let", "local"), "var"),
}
