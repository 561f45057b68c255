"""The second stage: the flat array of tokens becomes a tree, in place.

An opener becomes the parent of all up to its closer, which is that chain's virtual EOF.
The keys of `x.y[z]` hang on `x`.
"""

from collections.abc import Iterator

from fourfold_dialects.core.brackets import CLOSER_OF, NO_REPAIRS, Repairs
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.whcl.syntax import lex_errors
from fourfold_dialects.whcl.syntax.lexer import LexError, Tokens
from fourfold_dialects.whcl.syntax.tokens import (
    AT,
    BRACES,
    BRACKETS,
    BUILTIN,
    CLOSER,
    CONSTANT,
    DOT,
    EXPANSION,
    FLAG,
    HEREDOC,
    MALFORMED,
    MEMBER,
    NAME,
    NEWLINE,
    NUMBER,
    OPERATOR,
    PARENS,
    SEMICOLON,
    SEPARATORS,
    STRING,
    SUBSCRIPT,
    VARIABLE,
    WITH,
    Word,
)

_NOTABLE = frozenset({BRACES, BRACKETS, PARENS, CLOSER, DOT, AT, OPERATOR})
_TAKES_DOT = frozenset({NAME, VARIABLE, CONSTANT, STRING, BRACKETS})
_TAKES_SUBSCRIPT = _TAKES_DOT | {NUMBER}
_FOLLOWS_DOT = _TAKES_DOT | {BUILTIN, HEREDOC, BRACES, PARENS}


def relink(
    tokens: Tokens, end: int, repairs: Repairs, depth: int = 0, keep_strays: bool = False
) -> list[Word] | None:
    """The top chain of the tokens of a span that stops at `end`; None unless their brackets pair up."""
    errors = tokens.errors
    words = _repaired(tokens, end, repairs, keep_strays) if repairs.ends or repairs.strays else tokens.words
    chain: list[Word] = []
    is_tangled = False
    around: list[tuple[list[Word], bool]] = []
    for word in words:
        kind = word.kind
        if kind not in _NOTABLE:
            chain.append(word)
        elif kind is CLOSER:
            if not around:
                return None
            inner = _untangle(chain, errors) if is_tangled else chain
            chain, is_tangled = around.pop()
            group = chain[-1]
            if word.text != CLOSER_OF[group.text]:
                if word.text:
                    return None
                group.is_closed = False
            group.end = group.end_with_keys = word.end
            group.inner, group.depth = inner, depth + len(around) + 1
            if group.kind is not BRACES:
                is_tangled |= _finish_group(chain, group, errors)
            elif len(chain) > 1 and chain[-2].text == "$" and chain[-2].end == group.start:
                # The error for `${name}` quotes the name, so it must not become a body that is read alone.
                chain.pop()
                chain[-1].end = chain[-1].end_with_keys = group.end
        elif kind is OPERATOR:
            if chain and chain[-1].kind is OPERATOR and chain[-1].end == word.start:
                _add(errors, lex_errors.touching_operators(chain[-1], word))
            is_tangled |= word.text == "--"
            chain.append(word)
        elif kind is DOT or kind is AT:
            is_tangled = True
            chain.append(word)
        else:
            chain.append(word)
            around.append((chain, is_tangled))
            chain, is_tangled = [], False
            # Repairs come with a check of their own.
            if depth + len(around) > MAX_NESTING and repairs is NO_REPAIRS:
                return None
    if around:
        return None
    chain = _untangle(chain, errors) if is_tangled else chain
    errors.sort(key=lambda error: error.start)
    return chain


def _add(errors: list[LexError], diagnostic: Diagnostic) -> None:
    errors.append(LexError(diagnostic.start, diagnostic))


def _repaired(tokens: Tokens, end: int, repairs: Repairs, keep_strays: bool) -> Iterator[Word]:
    """The tokens without stray closers, and with a closer of no width for each opener that lacks one."""
    due: list[int] = []
    reached = 0
    for word in tokens.words:
        while due and due[-1] <= word.start:
            reached = max(due.pop(), reached)
            yield Word(CLOSER, reached, reached, "")
        reached = word.end
        if word.start in repairs.strays:
            tokens.errors.append(LexError(word.start, None))
            if keep_strays:
                yield Word(MALFORMED, word.start, word.end, word.text)
            continue
        if word.start in repairs.ends:
            tokens.errors.append(LexError(word.start, None))
            due.append(repairs.ends[word.start])
        yield word
    while due and due[-1] <= end:
        reached = max(due.pop(), reached)
        yield Word(CLOSER, reached, reached, "")


def _finish_group(chain: list[Word], group: Word, errors: list[LexError]) -> bool:
    """Check a `(…)` or `[…]`, and drop its line ends. True if it may be the key of the word before it."""
    if not group.inner:
        _add(errors, lex_errors.empty_group(group))
    touches = group.kind is BRACKETS and len(chain) > 1 and chain[-2].end == group.start
    if touches and chain[-2].kind in _TAKES_SUBSCRIPT:
        return True
    for word in group.inner:
        if word.kind in SEPARATORS:
            semicolons = [word for word in group.inner if word.kind is SEMICOLON]
            if semicolons:
                _add(errors, lex_errors.semicolon_in(group, semicolons[0]))
            group.inner = [word for word in group.inner if word.kind not in SEPARATORS]
            break
    return touches


def _untangle(words: list[Word], errors: list[LexError]) -> list[Word]:
    """Hang keys on their owners, and join `@` and `--` to what follows them."""
    chain: list[Word] = []
    keys: list[Word] | None = None  # those of the last word in the chain, while more may follow
    reached = taken = -1
    has_prefix = False
    for index, word in enumerate(words):
        kind = word.kind
        if index == taken:
            continue
        touches = reached == word.start
        if kind is BRACKETS and touches and (keys is not None or chain[-1].kind in _TAKES_SUBSCRIPT):
            word.kind = SUBSCRIPT
        elif kind is DOT:
            following = words[index + 1] if index + 1 < len(words) else None
            # The interpreter drops the line ends of empty lines before it gets here.
            if touches and chain[-1].kind is NEWLINE and len(chain) > 1 and chain[-2].kind in SEPARATORS:
                touches = False
            if touches or (following and following.start == word.end and following.kind not in SEPARATORS):
                word.kind = MEMBER if keys is not None or (touches and chain[-1].kind in _TAKES_DOT) else WITH
                if touches and word.kind is WITH:
                    _add(errors, lex_errors.bad_owner(chain[-1], word))
                if _take_key(word, following, errors):
                    taken = index + 1
        elif kind is AT or word.text == "--":
            has_prefix = True
        if word.kind is SUBSCRIPT or word.kind is MEMBER:
            if keys is None:
                keys = []
            keys.append(word)
            chain[-1].keys, chain[-1].end_with_keys = keys, word.end
        else:
            keys = [] if word.kind is WITH else None
            chain.append(word)
        reached = word.end
    return _join_prefixes(chain) if has_prefix else chain


def _take_key(dot: Word, key: Word | None, errors: list[LexError]) -> bool:
    is_index = key is not None and key.kind is NUMBER and key.text.lstrip("+-").replace("_", "").isdigit()
    if key is None or not (is_index or key.kind in _FOLLOWS_DOT):
        _add(errors, lex_errors.bad_key(dot, key))
        return False
    if key.kind is BUILTIN or key.kind is CONSTANT:
        key.kind = NAME
    dot.inner = [key]
    dot.end = dot.end_with_keys = key.end
    return True


def _join_prefixes(words: list[Word]) -> list[Word]:
    chain = words[:1]
    for word in words[1:]:
        prefix = chain[-1]
        if prefix.kind is AT and prefix.end == word.start and word.kind not in SEPARATORS:
            prefix.kind, prefix.inner = EXPANSION, [word]
            prefix.end = prefix.end_with_keys = word.end_with_keys
        elif prefix.text == "--" and prefix.end == word.start and word.kind is NAME and not word.keys:
            prefix.kind, prefix.text = FLAG, "--" + word.text
            prefix.end = prefix.end_with_keys = word.end
        else:
            chain.append(word)
    return chain
