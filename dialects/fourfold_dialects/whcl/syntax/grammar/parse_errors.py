"""The messages for words that are out of place. Many explain a habit from Tcl."""

from collections.abc import Collection, Sequence

from fourfold_dialects.core.diagnostics import Fix, listed, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.whcl.syntax import foreign_syntax
from fourfold_dialects.whcl.syntax.command_table import (
    CODE,
    COMMANDS,
    NEW_NAME,
    QUESTIONS,
    TARGET,
    UNIMPLEMENTED_QUESTIONS,
    WordRole,
    usage,
)
from fourfold_dialects.whcl.syntax.lex_errors import replacing
from fourfold_dialects.whcl.syntax.tokens import (
    AT,
    BRACES,
    BRACKETS,
    BUILTIN,
    COLON,
    CONSTANT,
    DOT,
    EXPANSION,
    FLAG,
    NAME,
    NUMBER,
    OPERATOR,
    PARENS,
    PRECEDENCE,
    PREFIXES,
    SEMICOLON,
    VARIABLE,
    Word,
)

Advice = tuple[str, tuple[Fix, ...]]

_COMMENT = "`#` starts a comment only at the start of a line or after a `;`. Write `;#` or `//`."
_NOT_OPERATORS = {
    "=": "An expression cannot assign. Compare with `==`, or assign with `[set name value]`.",
    "?": "whcl has no `? :`. Write `if`, or `(test && first) || second`.",
    "?:": "whcl has no `?:`. Write `||`.",
    "|||": "whcl has no `|||`. Write `||`.",
    "++": "whcl has no `++`. Write `[incr name]`.",
    "--": "whcl has no `--`. Write `[decr name]`.",
    ",": "An expression holds no commas. A list is `[array first second]`.",
    ";": "A condition is one expression, so no `;` may stand in it.",
    "#": _COMMENT,
}


def change_to(word: Word, text: str, safe: bool = False) -> tuple[Fix, ...]:
    return (replacing(word.start, word.end, f"Change to {quoted(text)}", text, safe),)


def no_command(head: Word, spelt: str) -> str:
    if head.kind is BRACES:
        return (
            "A command cannot start with `{`. If the block belongs to the line above, open it on that line; "
            "to run it, write `eval {…}`."
        )
    if head.kind is BRACKETS:
        return (
            "A command cannot start with `[`. Leave the brackets out, or put the result in a variable first."
        )
    if head.kind is PARENS:
        return "A command cannot start with `(`. Write `expr` before it."
    if head.text == "#":
        return _COMMENT
    if head.kind in (DOT, COLON, AT):
        return f"Expected a command, but found {spelt}."
    return f"Expected a command, but {spelt} is {head.kind}."


def misfit(before: Word | None, word: Word, spelt: str) -> Advice:
    """Why a word cannot stand where it does in an expression."""
    text = word.text
    if word.kind is FLAG:
        return f"{spelt} is a flag, which is no value here. Quote it, or write a space after the `-`.", ()
    if word.kind is EXPANSION:
        return "`@` expands nothing in an expression.", ()
    if text in _NOT_OPERATORS:
        return _NOT_OPERATORS[text], change_to(word, "==") if text == "=" else ()
    if text in PRECEDENCE:
        where = f"cannot follow `{before.text}`" if before else "cannot start an expression"
        return f"`{text}` needs a value before it, so it {where}.", ()
    if (word.kind is OPERATOR and text not in PREFIXES) or text[0] in ":.@":
        return f"{spelt} means nothing in an expression.", ()
    if text in foreign_syntax.OPERATORS:
        return f"whcl has no `{text}`. Write `{foreign_syntax.OPERATORS[text]}`.", change_to(
            word, foreign_syntax.OPERATORS[text]
        )
    if text in ("in", "ni"):
        test = ">= 0" if text == "in" else "< 0"
        return f"whcl has no `{text}`. Write `[items.index-of $value] {test}`.", ()
    if before is not None and before.text == "not":
        return "whcl has no `not`. Write `!`.", change_to(before, "!")
    if word.kind is NUMBER and text[0] in "+-":
        spaced = f"{text[0]} {text[1:]}"
        return f"{spelt} is one signed number. For an operator, write {quoted(spaced)}.", change_to(
            word, spaced
        )
    if before is not None and before.kind is BUILTIN:
        return f"A command in an expression needs brackets: write `[{before.bare} …]`.", ()
    if before is not None and before.kind is NAME and word.kind is PARENS and before.end == word.start:
        return (
            "whcl has no `name(…)` calls. Write `[name arguments]`; the math functions are in `whcl.math`.",
            (),
        )
    return f"Expected an operator before {spelt}.", ()


def wrong_count(name: str, arguments: Sequence[Word], is_short: bool) -> str:
    if not is_short:
        return surplus(name, arguments)
    advice = ""
    if name == "set" and arguments:
        advice = " To read a variable, write `$` before its name."
    elif any(parameter.role is CODE for parameter in COMMANDS[name].parameters):
        advice = " A block must open on the line of its command."
    return f"`{name}` needs more arguments: `{usage(name)}`.{advice}"


def surplus(name: str, arguments: Sequence[Word]) -> str:
    if any(word.text == "#" for word in arguments):
        return _COMMENT
    if arguments and arguments[0].text == "=":
        return f"`{name}` takes no `=`. Write `{name} name value`."
    if not COMMANDS[name].parameters:
        return f"`{name}` takes no arguments."
    return f"`{name}` has too many arguments: `{usage(name)}`."


def surplus_value(name: str, words: Sequence[Word]) -> str:
    """More than one word where a value or a builtin command may stand."""
    if words[0].text == "=" or any(word.text == "#" for word in words):
        return surplus(name, words)
    if name == "return" and words[0].text == "-code":
        return "`return` has no `-code`. To fail, write `throw`."
    if name in ("set", "decl") and words[0].kind is PARENS and len(words) == 2:
        return f"`{name}` takes one value. whcl does not index with `(…)`: write `set name[key] value`."
    if any(word.text in PRECEDENCE or word.text in PREFIXES for word in words):
        return f"`{name}` takes one value. Put an expression in `(…)`."
    if words[0].kind is NAME:
        return f"`{name}` takes one value. Put a call in `[…]`; only a builtin command can do without."
    return f"`{name}` takes one value, or a builtin command with its arguments."


def unknown_flag(name: str, word: Word, flags: Collection[str]) -> Advice:
    if name in ("decl", "const") and word.text == "-global":
        return (
            "Only a proc can be global. Keep the value in `whcl.client`, which every proc sees.",
            (),
        )
    known = f"Its flags are {listed([f'`{flag}`' for flag in flags], 'and')}." if flags else "It takes none."
    known = known.replace("flags are", "flag is") if len(flags) == 1 else known
    guess = "-n" if (name, word.text) == ("echo", "-nonewline") else nearest(word.text, flags)
    advice = " To print it, quote it." if name == "echo" else ""
    return f"`{name}` has no flag {quoted(word.text)}. {known}{advice}", change_to(
        word, guess
    ) if guess else ()


def unknown_subcommand(name: str, word: Word, spelt: str, known: Collection[str]) -> Advice:
    if known is QUESTIONS and word.text in UNIMPLEMENTED_QUESTIONS:
        return f"`info {word.text}` is not implemented by whcl.", ()
    guess = (foreign_syntax.INFO.get(word.text) if known is QUESTIONS else None) or nearest(word.text, known)
    if guess is None:
        return f"`{name}` has no subcommand {spelt}.", ()
    return f"`{name}` has no subcommand {spelt}. Did you mean `{guess}`?", change_to(word, guess)


def wrong_kind(name: str, word: Word, spelt: str, role: WordRole) -> Advice:
    """An argument of a builtin command is not what that takes there."""
    if role in (NEW_NAME, TARGET):
        if word.kind is VARIABLE and not word.keys:
            message = f"`{name}` takes the variable's name, not its value. Write {quoted(word.bare)}."
            return message, change_to(word, word.bare)
        if word.kind in (BUILTIN, CONSTANT) and not word.keys:
            return f"`{word.bare}` is {word.kind}, so it cannot be a variable's name.", ()
    if word.text == "#":
        return _COMMENT, ()
    if name == "if" and word.text == "then":
        return "whcl has no `then`. Leave it out.", (
            replacing(word.start, word.end, "Remove `then`", "", safe=True),
        )
    if name == "catch" and word.kind is BRACES:
        return "Unlike in Tcl, the name comes before the block: `catch name {…}`.", ()
    if name == "foreach" and word.kind is BRACES and role is NEW_NAME:
        return "The names of `foreach` stand without braces: `foreach key value $items {…}`.", ()
    found = word.kind if word.kind in (BRACES, BRACKETS, PARENS, SEMICOLON) else spelt
    return f"`{name}` takes {role} here, but found {found}.", ()


def not_a_key(word: Word, spelt: str) -> str:
    if word.text == "#":
        return "Among keys and values, a comment needs `//`, or a line of its own."
    advice = " Keys and values stand side by side, with nothing between them." if word.text in ":,=" else ""
    return f"{spelt} cannot be a key.{advice}"


def not_else(word: Word, spelt: str) -> Advice:
    if word.text in ("elseif", "elif", "elsif"):
        return f"whcl has no `{word.text}`. Write `else if`.", change_to(word, "else if", safe=True)
    if word.text == "#":
        return _COMMENT, ()
    return f"Only `else` may follow the block of an `if`, but found {spelt}. A new command needs a `;`.", ()
