"""The commands that run blocks, and those that leave them."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    BRANCH,
    CATCHES,
    DEAD,
    NO_FLAGS,
    TRANSPARENT,
    Import,
    Return,
    Scope,
    ScopeFlags,
    Value,
    postpone,
)
from fourfold_dialects.whcl.syntax.command_table import CODE, CONDITION, KEYWORD
from fourfold_dialects.whcl.syntax.grammar.arguments import Invocation
from fourfold_dialects.whcl.syntax.grammar.declarations import Declarations
from fourfold_dialects.whcl.syntax.tokens import BRACES, BRACKETS, BUILTIN, NAME, Word, without_newlines


class Control(Declarations):
    __slots__ = ()

    def read_if(self, call: Invocation) -> None:
        self.branches(call.head, call.arguments)

    def branches(self, head: Word, words: Sequence[Word]) -> None:
        """`{condition} {body}`, and any `else if` and `else` after them. All conditions share a scope."""
        mark, declared, at = len(self.nodes), self.declared, 0
        exist: list[str] = []  # names whose absence an earlier branch has taken care of
        flags = NO_FLAGS
        while self._has_branch(head, words[at : at + 2]):
            test, block, probed = words[at], words[at + 1], len(self.probes)
            holds = self._branch_condition(test, flags)
            probes, self.probes[probed:] = self.probes[probed:], []
            known = [*exist, *(name for name, exists in probes if exists)] if probes else exist
            if block.kind is BRACES:
                self.scoped_body(
                    block, DEAD if holds is False else flags, self.guards(known, block.start) if known else ()
                )
            else:
                self.value(block)
            exist += [name for name, exists in probes if not exists]
            flags = DEAD if holds else flags
            at += 2
            if at == len(words) or not (step := self._else(words, at, flags, exist)):
                break
            at += step
            head = words[at - 1]
        if declared != self.declared:
            self.enclose(mark, words[0].start, words[-1].stop)
            self.declared = declared
        if exist:
            self.nodes += self.guards(exist, words[-1].stop)

    def _has_branch(self, head: Word, words: Sequence[Word]) -> bool:
        if len(words) < 2:
            self.fault(
                head,
                "`if` needs a condition and then a block, both opened on its line.",
                "wrong-argument-count",
            )
        elif words[0].kind is words[1].kind is BRACES or (
            self.expect("if", words[0], CONDITION)
            and (words[1].kind is BRACKETS or self.expect("if", words[1], CODE))
        ):
            return True
        self.skim(words)
        return False

    def _branch_condition(self, test: Word, flags: ScopeFlags) -> bool | None:
        mark, declared = len(self.nodes), self.declared
        holds = self.condition(test)
        if test.kind is BRACKETS and declared != self.declared:
            self.enclose(mark, test.start, test.stop, flags)
        elif flags:
            self.enclose(mark, test.start, test.stop, ScopeFlags(flags | TRANSPARENT))
        return holds

    def _else(self, words: Sequence[Word], at: int, flags: ScopeFlags, exist: list[str]) -> int:
        """Read what follows a branch. If another condition comes, tell how many words lead to it."""
        keyword, rest = words[at], words[at + 1 : at + 3]
        if keyword.text != "else":
            from fourfold_dialects.whcl.syntax.grammar.parse_errors import not_else

            message, fixes = not_else(keyword, self.spelling(keyword))
            self.fault(keyword, message, "syntax-error", *fixes)
            return 1 if fixes else 0
        keyword.role = KEYWORD
        if rest and rest[0].kind is BUILTIN and rest[0].bare == "if":
            rest[0].role = KEYWORD
            return 2
        if not rest or rest[0].kind is not BRACES:
            self.fault(
                rest[0] if rest else keyword, "`else` takes a `{…}` block or another `if`, on the same line."
            )
            return 0
        self.scoped_body(rest[0], flags, self.guards(exist, rest[0].start))
        if len(rest) > 1:
            self.ignored(rest[1], "the block of `else`")
        return 0

    def orphan_else(self, words: Sequence[Word]) -> None:
        """A line that starts with `else`. What follows is checked as if it had its `if`."""
        head = words[0]
        spelt = "else" if head.text == "else" else "else if"
        message = f"The `if` ended with its line, so this `{head.text}` belongs to nothing."
        self.fault(head, f"{message} Write `}} {spelt}` on one line.", "misplaced-else")
        if head.text != "else":
            self.branches(head, words[1:])
        elif self._else(words, 0, NO_FLAGS, []):
            self.branches(words[1], words[2:])

    def _loop_body(self, block: Word, is_dead: bool = False) -> None:
        in_loop, self.in_loop = self.in_loop, True
        body = self.body(block)
        self.nodes.append(
            Scope(block.start, block.end, [body], ScopeFlags(TRANSPARENT | DEAD)) if is_dead else body
        )
        self.in_loop = in_loop

    def read_while(self, call: Invocation) -> None:
        if self.fits(call):
            (test, block), mark, probed = call.arguments, len(self.nodes), len(self.probes)
            holds = self.condition(test)
            self.nodes += self.guards([name for name, exists in self.probes[probed:] if exists], block.start)
            self._loop_body(block, holds is False)
            self.enclose(mark, test.start, call.end)

    def read_do(self, call: Invocation) -> None:
        if self.fits(call):
            (block, _, test), mark = call.arguments, len(self.nodes)
            self._loop_body(block)
            self.condition(test)
            self.enclose(mark, block.start, call.end)

    def read_for(self, call: Invocation) -> None:
        if self.fits(call):
            (start, test, step, block), outer = call.arguments, len(self.nodes)
            in_loop, self.in_loop = self.in_loop, True
            self.inline(start)
            inner = len(self.nodes)
            holds = self.condition(test)
            first = len(self.nodes)
            self.inline(step)
            self.in_loop, last = in_loop, len(self.nodes)
            self._loop_body(block, holds is False)
            postpone(self.nodes, first, last, block.end)
            self.enclose(inner, test.start, call.end)
            self.enclose(outer, start.start, call.end)

    def read_foreach(self, call: Invocation) -> None:
        if not self.fits(call):
            return
        *names, items, block = call.arguments
        self._check_items(items, len(names))
        self.escape(items, self.value(items))
        mark = len(self.nodes)
        for name in names:
            self.declare(name, "implicit", name.end, None, name.start).replaces = name is names[-1]
        self._loop_body(block)
        self.enclose(mark, names[0].start, call.end)

    def _check_items(self, items: Word, names: int) -> None:
        if items.kind is NAME and (names == 1 or not items.keys):
            variable = quoted(f"${self.text[items.start : items.stop]}")
            fix = Fix(f"Change to {variable}", (Edit(items.start, items.start, "$"),))
            if names == 1:
                message = (
                    f"Without a `$`, `foreach` takes this for a second name to declare. Write {variable}."
                )
                self.fault(items, message, "syntax-error", fix)
            else:
                message = f"A bare word is a string, so this loops over its letters. Write {variable}."
                self.fault(items, message, "missing-dollar", fix, severity="warning")
        elif items.kind is BRACES and len(without_newlines(items.inner)) > 1:
            message = (
                "`{…}` is a string here, not a list as in Tcl, so this loops over its characters. "
                "Write `[array …]`."
            )
            fix = Fix(
                "Make it an array",
                (Edit(items.start, items.start + 1, "[array "), Edit(items.inner_end, items.end, "]")),
            )
            self.fault(items, message, "braces-make-a-string", fix, severity="warning")

    def read_catch(self, call: Invocation) -> None:
        if not self.fits(call):
            self.nodes += self.guards([word.text for word in call.arguments if word.kind is NAME], call.end)
            return
        *targets, block = call.arguments
        named = [word for word in targets if word.kind is NAME and not word.keys]
        self.skim(targets)
        if call.flags:
            self.scoped_body(block, ScopeFlags(CATCHES | BRANCH))
            self.declared += 1
        else:
            self.scoped_body(block, CATCHES)
        for name in named:
            self.declare(name, "implicit", call.end, None, call.head.start)

    def read_with(self, call: Invocation) -> Value | None:
        if not self.fits(call):
            return None
        (subject, block), mark = call.arguments, len(self.nodes)
        value = self.value(subject)
        self.escape(subject, value)
        self.withs += 1
        self.nodes.append(self.body(block))
        self.withs -= 1
        self.enclose(mark, subject.start, call.end)
        return value

    def read_debug(self, call: Invocation) -> None:
        if self.fits(call):
            self.scoped_body(call.arguments[0])

    def read_eval(self, call: Invocation) -> Value | None:
        arrow, words = call.arguments[0], call.arguments
        runs_result = arrow.text == "->"
        if runs_result and len(words) == 1:
            self.fault(arrow, "`eval ->` needs a value to run.", "wrong-argument-count")
            return None
        word, *rest = words[runs_result:]
        if rest:
            self.ignored(rest[0], "the first value of `eval`")
            self.skim(rest)
        mark, value = len(self.nodes), None
        if word.kind is BRACES:
            self.nodes.append(self.body(word))
        else:
            value = self.value(word)
        if runs_result:
            value = self._run(word, value, mark)
        elif not call.is_nested:
            self.escape(word, value)  # as the result of the block that it may end
        if call.flags:
            self.enclose(mark, word.start, call.end)
        else:
            self.declared += 1
        return value

    def _run(self, word: Word, value: Value | None, mark: int) -> Value | None:
        """`eval ->` of a script that is loaded on the spot, or else of code that we cannot see."""
        script = next((node for node in self.nodes[mark:] if type(node) is Import), None)
        is_new = word.kind is BRACKETS and not word.keys and word.inner and word.inner[0].text == "new"
        if is_new and script is not None and not script.optional:
            script.shares_scope = script.direct = True
            return script
        self.escape(word, value)
        self.nodes += self.guards([ANY], word.stop)
        return None

    def read_assert(self, call: Invocation) -> None:
        words, probed = call.arguments, len(self.probes)
        if len(words) == 1 and words[0].kind is BRACES:
            self._check_asserted_block(call, words[0])
            return
        self.expression(words)
        if len(self.probes) > probed:
            self.nodes += self.guards([name for name, exists in self.probes[probed:] if exists], call.end)

    def _check_asserted_block(self, call: Invocation, block: Word) -> None:
        words = without_newlines(block.inner)
        if len(words) > 2 and words[1].text in ("==", "!=", "<", "<=", ">", ">=", "&&", "||"):
            message = (
                f"`{call.name}` runs a lone `{{…}}` as commands, not as an expression. Leave the braces out."
            )
            self.fault(block, message, "syntax-error", self.as_parentheses(block))
            self.condition(block)
        else:
            mark, in_loop, self.in_loop = len(self.nodes), self.in_loop, False
            self.inline(block)
            self.in_loop = in_loop
            self.enclose(mark, block.start, block.end)

    def as_parentheses(self, block: Word) -> Fix:
        edits = Edit(block.start, block.start + 1, "("), Edit(block.inner_end, block.end, ")")
        return Fix("Write `(…)` in place of `{…}`", edits)

    def read_jump(self, call: Invocation) -> None:
        if not self.in_loop:
            self.fault(call.head, f"`{call.name}` has no loop around it here.", "jump-outside-loop")
        self.read_throw(call)

    def read_throw(self, call: Invocation) -> None:
        if call.arguments:
            self.escape(call.head, self.tail(call.arguments, call.name))

    def read_return(self, call: Invocation) -> None:
        if call.arguments and (value := self.tail(call.arguments, "return")) is not None:
            self.nodes.append(Return(call.head.start, call.end, value))
