"""A method or property that the receiver lacks, or that nothing defines."""

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Place, Related, Span, listed, quoted
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import UNKNOWN_MEMBER, UNRESOLVED_NAME
from fourfold_dialects.smile.checks import habits
from fourfold_dialects.smile.checks.sites import Site, replacement, sentence
from fourfold_dialects.smile.checks.spelling import (
    STDIO_ADVICE,
    include_stdio,
    nearest_member,
    similar_name,
    words_near,
)
from fourfold_dialects.smile.semantics.builtins import (
    UNKNOWN_KIND,
    BuiltinObject,
    builtin_object,
    member_owners,
)
from fourfold_dialects.smile.semantics.cells import CALLED
from fourfold_dialects.smile.semantics.ir.nodes import RETURN, Get, Put, Send, Variable
from fourfold_dialects.smile.semantics.members import (
    has_own,
    holders,
    is_known,
    occurrences,
    own_names,
    template_place,
    variable_at,
)
from fourfold_dialects.smile.semantics.value_flow import PRINT_WORDS
from fourfold_dialects.smile.semantics.values import NULL, UNKNOWN, AbstractValue, ObjectSite
from fourfold_dialects.smile.syntax.grammar.undeclared_names import undeclared_message

# A shorter name is one letter away from too many others to be taken for a typo on that ground alone.
MIN_TYPO_LENGTH = 4
_OWN_LINE = "Its rule applies only where it starts a statement: give it a line of its own."
_CONTINUED = (
    "It starts a line, but goes on with the value above, as it does after `return`, `while` and `until` "
    "and in parentheses. Put the statement above in braces."
)
_IMPLICIT = {
    "get-member": "cannot be indexed with `:`",
    "set-member": "cannot have an item assigned with `:`",
    "range-to": "cannot start a range",
}


class _Advice(NamedTuple):
    """It `convinces` if it is enough to report a name whose receiver is not known."""

    text: str = ""
    fixes: tuple[Fix, ...] = ()
    convinces: bool = False
    is_about_variable: bool = False


class MissingMember:
    """`fails` tells that the operation fails for each value that is known to get there."""

    def __init__(self, site: Site, node: Send | Get, fails: bool, may_spell: bool) -> None:
        self.site = site
        self.node = node
        self.name = node.name
        self.program = site.program
        self.may_spell = may_spell
        self.receivers = site.program.values_of(site.unit, node.receiver)
        self.known = [value for value in self.receivers if value.kind != UNKNOWN_KIND]
        self.is_undefined = self.name not in member_owners() and self.name not in self.program.defined
        self.is_certain = fails and self._surely_lacks()

    def _surely_lacks(self) -> bool:
        program, name = self.program, self.name
        chain = holders(program, self.receivers, name)
        if any(type(holder) is ObjectSite and holder not in program.values for holder in chain):
            return False  # its base is not known
        if any(has_own(program, holder, name) for holder in (*chain, UNKNOWN)):
            return False
        if all(value.kind == "Null" for value in self.receivers):
            # Null often stands in for a value that the script tests for before it gets here.
            return self.is_undefined or self.node.receiver == "null" or name in ("==", "!=")
        return not (self._may_be_abstract() or (name in NULL[0].type.rows and self._is_still_null()))

    def _is_still_null(self) -> bool:
        """Whether the receiver is read by the assignment that declares it, as in `x = { size: x + 1 }`."""
        model, receiver, offset = self.site.model, self.node.receiver, self.site.span.start
        variable = self.site.unit.variables[receiver] if isinstance(receiver, str) else None
        declaration = variable.scope.names[variable.name][0] if variable and variable.scope else None
        if not (declaration and declaration.implicit and declaration.unit):
            return False
        start = declaration.span.start
        if not start < offset < declaration.unit.end:
            return False
        definition = model.view(start, start).definitions.get(start)
        # A function's body runs later, when the variable has its value.
        is_same_function = variable_at(model, RETURN, offset) is variable_at(model, RETURN, start)
        return definition is not None and offset < definition.extent.end and is_same_function

    def _may_be_abstract(self) -> bool:
        """Whether a parameter's objects may stand in for heirs of theirs that have the member."""
        receiver, program = self.node.receiver, self.program
        variable = self.site.unit.variables[receiver] if isinstance(receiver, str) else receiver
        function = variable.function if isinstance(variable, Variable) else None
        if function is None or not any(type(value) is ObjectSite for value in self.receivers):
            return False
        if function.takes_self and (CALLED, function) not in program.values:
            return True
        found = (each for each in occurrences(self.site.model, self.name) if each.is_definition)
        heirs = {value for each in found for value in each.receivers()}
        return not set(holders(program, heirs)).isdisjoint(self.receivers)

    def diagnostic(self) -> Diagnostic | None:
        site, node = self.site, self.node
        may_be_object = not is_known(self.receivers) or any(value.kind == "Object" for value in self.known)
        if self.name in self.program.quoted and may_be_object:
            return None
        if isinstance(node, Get):
            return self._property()
        if self.name in self.program.tested and may_be_object:
            return None
        if self.name in PRINT_WORDS and site.is_prefix:
            return self._print()
        if not (self.is_certain or self.is_undefined):
            return None
        advice = self._advice()
        if site.is_prefix and self.is_undefined and (advice.is_about_variable or self._heads_a_list()):
            fallback = "No function or method has this name."
            message = f"{undeclared_message(self.name)} {advice.text or fallback}"
            return UNRESOLVED_NAME.diagnostic(*site.span, message, fixes=advice.fixes, subject=self.name)
        return self._report("method", advice) if self.is_certain or advice.convinces else None

    def _heads_a_list(self) -> bool:
        return self.site.before(self.site.span.start).endswith("[")

    def _print(self) -> Diagnostic | None:
        site = self.site
        if not self.is_certain and (self.known or self.name in self.program.defined):
            return None
        if self.name in site.unit.statement.grammar.statements:
            advice = _Advice(_OWN_LINE)
        else:
            advice = _Advice(STDIO_ADVICE, (include_stdio(site.model.text),))
        message = f"{undeclared_message(self.name)} {advice.text}"
        return UNRESOLVED_NAME.diagnostic(*site.span, message, fixes=advice.fixes)

    def _property(self) -> Diagnostic | None:
        """Reading a missing property gives null, so it counts only if it is a typo or null will not do."""
        program = self.program
        chain = (*holders(program, self.receivers), UNKNOWN)
        if any(has_own(program, holder, None) for holder in chain) or (
            program.computed_stores and not self.known
        ):
            return None
        advice = self._advice() if self.is_undefined or self.is_certain else _Advice()
        is_builtin = (
            self.is_certain
            and advice.convinces
            and not any(each.kind in ("Object", "Null") for each in self.known)
        )
        is_needed = self.is_certain and isinstance(self.node, Get) and self.node.is_needed
        is_typo = (
            self.is_undefined and advice.convinces and (self.is_certain or len(self.name) >= MIN_TYPO_LENGTH)
        )
        if self.name in program.tested:
            is_builtin = is_needed = False
            is_typo = is_typo and self.is_certain and len(self.name) > MIN_TYPO_LENGTH
        return self._report("property", advice) if is_builtin or is_needed or is_typo else None

    def _report(self, what: str, advice: _Advice) -> Diagnostic:
        site, node, name = self.site, self.node, quoted(self.name)
        subject = sentence(site.describe([each for each in self.known if each.kind != "Null"] or self.known))
        if not self.is_certain:
            message = f"Nothing defines a {what} {name}."
        elif self.name in _IMPLICIT and not site.is_written:
            message = f"{subject} {_IMPLICIT[self.name]}."
        else:
            message = f"{subject} has no {what} {name}."
        message = f"{message} {advice.text}".rstrip()
        if site.is_written:
            return UNKNOWN_MEMBER.diagnostic(*site.span, message, fixes=advice.fixes)
        place = template_place(site.model, site.unit, node.origin) if node.origin else None
        if place and place.path == site.model.path and self.is_undefined:
            span = Span(place.start, place.end)
            fixes = tuple(replacement(span, fix.edits[0].text.strip()) for fix in advice.fixes)
            use = Related(Place("", *site.span), "The rule is used here")
            return UNKNOWN_MEMBER.diagnostic(*span, message, related=(use,), fixes=fixes)
        related = (Related(place, "The rule's template names it here"),) if place else ()
        return UNKNOWN_MEMBER.diagnostic(*site.span, message, related=related)

    def _advice(self) -> _Advice:
        site, name = self.site, self.name
        if site.is_infix and name in site.unit.statement.grammar.statements and self.is_certain:
            starts_line = "\n" in site.source[site.left.end : site.span.start]
            return _Advice(_CONTINUED if starts_line else _OWN_LINE)
        if name == "return" and (site.is_prefix or self.is_certain):
            # As a prefix operator it was meant as the statement, whatever its operand holds.
            return _Advice("It must start a statement: give it a line of its own.", convinces=True)
        if site.is_prefix or site.is_infix:
            if name in habits.OPERATORS:
                return self._change(habits.OPERATORS[name], "Write {}.")
            if name in habits.OPERATOR_ADVICE:
                return _Advice(habits.OPERATOR_ADVICE[name], convinces=True)
        for word in habits.METHODS.get(name, ()) if self.is_certain else ():
            if word in ("===", "!==") and site.is_infix:
                return self._change(word, "To test for the very same value, write {}.")
            chain = holders(self.program, self.known)
            if any(has_own(self.program, holder, word) for holder in chain):
                row = next(filter(None, (value.type.rows.get(word) for value in self.known)), None)
                if row and not row.is_method and isinstance(self.node, Send):
                    return _Advice(f"Write `value.{word}`.")
                if row and row.is_method and isinstance(self.node, Get):
                    return _Advice(f"Write `{word} value`.", convinces=True)
                return self._change(word, "Write {}.")
        for kind in sorted({value.kind for value in self.known}):
            if (kind, name) in habits.METHOD_ADVICE:
                return _Advice(habits.METHOD_ADVICE[kind, name])
        return self._spelling() if self.may_spell and name[:1].isalpha() else _Advice()

    def _spelling(self) -> _Advice:
        site, name, statement = self.site, self.name, self.site.unit.statement
        if not self.is_undefined and self.is_certain and (elsewhere := self._who_has_it()):
            return elsewhere
        if is_known(self.receivers):
            chain = holders(self.program, self.known)
            groups = [own_names(self.program, holder) for holder in chain]
            groups += [
                [word for word, row in holder.own_rows.items() if row.is_method or isinstance(self.node, Get)]
                for holder in chain
                if isinstance(holder, BuiltinObject)
            ]
        else:
            groups = [member_owners() if isinstance(self.node, Send) else ("length",), self.program.defined]
        words = [word for group in groups for word in words_near(name, group) if word and word[0].isalpha()]
        rules = (
            (*statement.grammar.statements, *statement.grammar.leading, *PRINT_WORDS)
            if site.is_prefix
            else ()
        )
        variable = similar_name(site.model, site.unit, name, site.span.start) if site.is_prefix else None
        # A variable is likelier than a method where a list starts, or where the operand itself fails.
        similar = (
            ((self._heads_a_list() or self._operand_fails()) and variable)
            or nearest_member(name, [*words, *rules])
            or variable
        )
        if not similar:
            return _Advice()
        is_about_variable = similar in (variable, *rules)
        advice = self._change(similar, "Did you mean {}?")
        return advice._replace(
            is_about_variable=is_about_variable,
            convinces=bool(self.receivers) or len(name) >= MIN_TYPO_LENGTH,
        )

    def _operand_fails(self) -> bool:
        return isinstance(self.node.receiver, Send) and not self.receivers

    def _who_has_it(self) -> _Advice | None:
        """For a name that is spelt right, but belongs to other values."""
        owners = member_owners().get(self.name, ())
        nouns = sorted({builtin_object(owner).noun for owner in owners if not owner.endswith(("16", "32"))})
        if "Real64" in owners and any(value.kind == "Integer64" for value in self.known):
            return _Advice("Only reals and floats have it: convert the integer with `real` first.")
        if any(not builtin_object(owner).own_rows[self.name].takes_receiver for owner in owners):
            return None
        return _Advice(f"{sentence(listed(nouns))} has one.") if 0 < len(nouns) <= 3 else None

    def _change(self, word: str, wording: str) -> _Advice:
        source, (start, end) = self.site.source, self.site.span
        text = word
        if word[0].isalpha() != self.name[0].isalpha() and (self.site.is_prefix or self.site.is_infix):
            lead = "" if self.site.is_prefix or source[start - 1].isspace() else " "
            text = (
                lead + word + ("" if source[end : end + 1].isspace() or source[end : end + 1] == "=" else " ")
            )
        fix = Fix(f"Change to {quoted(word)}", (Edit(start, end, text),))
        return _Advice(wording.format(quoted(word)), (fix,), convinces=True)


def read_only(site: Site, put: Put, receivers: list[AbstractValue]) -> Diagnostic | None:
    if all(value.kind == "Null" for value in receivers):
        return None
    message = f"{sentence(site.describe(receivers))} takes no property {quoted(put.name)}."
    return UNKNOWN_MEMBER.diagnostic(*site.span, f"{message} Only an object, made with `new`, does.")
