"""The expressions of a host: each pattern that it registers, with its types and its layer."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product

from fourfold_dialects.core.diagnostics import Place, quoted
from fourfold_dialects.core.host_program import NEW, UNREAD, HostObject, HostProgram, HostResult, options_of
from fourfold_dialects.core.hosted import HostClass, HostValue
from fourfold_dialects.skripty.semantics.host import api
from fourfold_dialects.skripty.semantics.host.annotated import (
    Signature,
    annotation,
    pattern_marks,
    read_signature,
    text_of,
)
from fourfold_dialects.skripty.semantics.host.diagnostics import HostDiagnostics, file_name
from fourfold_dialects.skripty.semantics.host.rules import (
    INCOMPLETE_EXPRESSION,
    INVALID_PATTERN,
    INVALID_REGISTRATION,
    REPEATED_PATTERN,
)
from fourfold_dialects.skripty.semantics.host.types import Types
from fourfold_dialects.skripty.syntax.vocabulary.patterns import ANY, HOLE, Expression, SourceString, at
from fourfold_dialects.skripty.syntax.vocabulary.simpleskript import SIMPLESKRIPT, SIMPLESKRIPT_CLASSES

_UNKNOWN = Signature(None, (ANY,))
_MAX_VARIANTS = 64  # of one pattern whose parts each depend on a condition


def unread_expression(place: Place | None, reason: str) -> Expression:
    """One that stands for patterns of which nothing is known."""
    source = file_name(place) if place else "the host"
    return Expression(
        (SourceString(UNREAD, at(place)),), None, ANY, "", source, at(place), unread_reason=reason
    )


class ExpressionReader:
    def __init__(self, program: HostProgram, types: Types, diagnostics: HostDiagnostics) -> None:
        self._program = program
        self._types = types
        self._diagnostics = diagnostics
        self._classes = {found.place: found for found in program.classes}
        self._signatures: dict[Place, Signature] = {}
        self._registered: set[Place] = set()  # the classes whose own patterns are in some layer
        self._given_patterns: set[Place] = set()  # those that get a pattern in code
        self._read_by_host: set[Place] = set()  # those whose annotations the host reads itself
        self._steps: dict[HostResult, list[HostResult]] = {}  # of each builder
        self._order = {call: index for index, call in enumerate(program.calls)}
        self._made = [call for call in program.calls if api.kind_of(call) == api.EXPRESSION and _maker(call)]
        for call in program.calls:
            if call.name in api.BUILDER_STEPS and (builder := api.builder_of(call)):
                self._steps.setdefault(builder, []).append(call)
        from_annotations = [call for call in self._made if call.name == "makeCallable"]
        self._used = {found.place for call in from_annotations for found in self._classes_of(call)}
        self._checked = {
            found.place
            for call in from_annotations
            if diagnostics.applies_to(call)
            for found in self._classes_of(call)
        }

    def read(self) -> list[Expression]:
        found: list[Expression] = []
        is_wired = any(
            api.made(call, api.BLOCK_PARSER) and not call.in_unused_helper for call in self._program.calls
        )
        for call in self._program.calls:
            if call.name == "forAnnotatedRegistry" and len(call.arguments) == 1:
                found += self._annotated_layer(call)
            elif is_layer_registration(call):
                registered = self._registration(call)
                # A helper that nothing calls registers nothing, if the whole host is at hand.
                is_unused = is_wired and call.in_unused_helper
                found += (one for one in registered if not (is_unused and one.is_unread))
            elif api.made(call, api.SIMPLE_PARSER):
                found += SIMPLESKRIPT
            elif call.name not in api.SKRIPTY.names and call.owner not in api.SKRIPTY.names:
                found += _escape(call)
        for call in self._made:
            self._signature(call)  # for its diagnostics, if it has no pattern
        return [*found, *(one for found in self._program.classes for one in self._unregistered(found))]

    def _classes_of(self, expression: HostResult) -> list[HostClass]:
        classes = (one.host_class for one in _instances(expression) if isinstance(one, HostObject))
        return [self._classes.get(one.place, one) for one in classes if one]

    def _annotated_layer(self, layer: HostResult) -> Iterator[Expression]:
        registries = options_of(layer.arguments[0])
        if any(map(api.is_foreign, registries)):
            yield unread_expression(
                layer.place, "These expressions come from code whose source is not at hand"
            )
        for call in self._made:
            maker = _maker(call)
            if maker and any(one is maker.receiver for one in registries):
                yield from self._own_patterns(call, layer)

    def _own_patterns(self, call: HostResult, layer: object) -> Iterator[Expression]:
        """The patterns in the annotations of the object behind an expression."""
        for found in self._classes_of(call):
            if marks := pattern_marks(found):
                self._registered.add(found.place)
                signature = (
                    self._class_signature(found) if call.name == "makeCallable" else self._signature(call)
                )
                for one in self._of_class(found, [mark.values[0] for mark in marks], signature):
                    yield one._replace(layer=layer, identity=call)
        for instance in _instances(call):
            if isinstance(instance, HostResult) and instance.owner in SIMPLESKRIPT_CLASSES:
                yield SIMPLESKRIPT_CLASSES[instance.owner]._replace(layer=layer, identity=call)
            elif isinstance(instance, HostResult) and call.name == "makeCallable":
                # An unknown object, as from a scan of a package, is taken for one of the unseen classes.
                unseen = [
                    one
                    for one in self._classes.values()
                    if pattern_marks(one) and one.place not in self._used
                ]
                if instance.name == NEW or not unseen:
                    yield unread_expression(
                        call.place, "The source of this expression's class is not at hand"
                    )

    def _of_class(
        self, found: HostClass, patterns: Sequence[HostValue], signature: Signature
    ) -> Iterator[Expression]:
        written = tuple(SourceString(text_of(value), at(value.place)) for value in patterns)
        for returns in signature.returns:
            yield Expression(
                written, signature.inputs, returns, found.doc, found.name or "a Java class", at(found.place),
                anchors=(found.place, *(mark.place for mark in pattern_marks(found))),
                source_set=self._program.source_sets.get(found.place.path),
                unread_reason="This pattern is no constant of the host's source",
            )  # fmt: skip

    def _unregistered(self, found: HostClass) -> Iterator[Expression]:
        """A class that is not seen to be in a layer may still be, so it counts in every block."""
        marks = pattern_marks(found)
        if (
            marks
            and found.place not in self._read_by_host
            and (len(marks) > 1 or not annotation(found, "Pattern"))
        ):
            message = (
                "Skripty ignores a class whose `@Pattern` is repeated or inside `@Patterns`, unless the "
                "host registers its patterns itself. Fourfold reads them all. Give each pattern a class "
                "of its own."
            )
            self._diagnostics.add_at(marks[min(1, len(marks) - 1)].place, REPEATED_PATTERN, message)
        if marks and found.place not in self._registered:
            yield from self._of_class(found, [mark.values[0] for mark in marks], self._class_signature(found))
        has_signature = annotation(found, "Inputs") and annotation(found, "Returns")
        if has_signature and not marks and found.place not in self._given_patterns:
            name = quoted(found.name) if found.name else "This class"
            message = f"{name} has no `@Pattern`, and none is seen to be registered for it."
            self._diagnostics.add_at(found.place, INCOMPLETE_EXPRESSION, message)

    def _class_signature(self, found: HostClass) -> Signature:
        if found.place not in self._signatures:
            is_used = found.place in self._checked and found.place.path not in self._diagnostics.broken_files
            self._signatures[found.place] = read_signature(found, self._types, self._diagnostics, is_used)
        return self._signatures[found.place]

    def _signature(self, expression: object) -> Signature:
        maker = _maker(expression)
        if not isinstance(expression, HostResult) or maker is None:
            return _UNKNOWN
        if maker.name == "makeConstant":
            return Signature((), tuple(self._types.names_of(maker.arguments[0])))
        if maker is not expression:
            return self._built(maker, expression)
        signatures = [self._class_signature(found) for found in self._classes_of(expression)]
        return signatures[0] if len(signatures) == len(_instances(expression)) == 1 else _UNKNOWN

    def _built(self, builder: HostResult, create: HostResult) -> Signature:
        steps = [one for one in self._steps.get(builder, ()) if self._order[one] < self._order[create]]
        names = [step.name for step in steps]

        def last(name: str) -> HostResult | None:
            calls = [step for step in steps if step.name == name]
            return calls[-1] if len(calls) == 1 or (calls and calls[-1].is_certain) else None

        inputs, returns = last("inputTypes"), last("returnType")
        if "callTargets" in names and self._diagnostics.applies_to(create):
            before = names[: names.index("callTargets")]
            if lacking := [name for name in ("inputTypes", "returnType") if name not in before]:
                message = f"`callTargets` throws unless `{lacking[0]}` has been called before it."
                self._diagnostics.add_at(steps[len(before)].place, INVALID_REGISTRATION, message)
        listed = api.spread(inputs.arguments) if inputs else None
        return Signature(
            None if listed is None else tuple(map(self._input, listed)),
            tuple(self._types.names_of(returns.arguments[0])) if returns and returns.arguments else (ANY,),
        )

    def _input(self, value: object) -> SourceString:
        made = api.made(value, "InputType")
        if made is None or len(made.arguments) < 2:
            return SourceString(ANY)
        is_optional, *types = made.arguments
        names = [name for one in types for name in self._types.names_of(one)]
        if ANY in names or not isinstance(is_optional, bool):
            return SourceString(ANY)
        return SourceString("/".join(names) + ("?" if is_optional else ""), at(made.place))

    def _registration(self, call: HostResult) -> Iterator[Expression]:
        expressions, patterns, layers = map(options_of, (*call.arguments, call.receiver))
        is_plain = len(expressions) == len(patterns) == 1 and self._diagnostics.applies_to(call)
        layer = layers[0] if len(layers) == 1 else None
        for expression, pattern in product(expressions, patterns):
            if expression is None or pattern is None:
                continue
            classes = self._classes_of(expression) if isinstance(expression, HostResult) else []
            self._given_patterns.update(found.place for found in classes)
            if _is_from_annotation(pattern):
                self._read_by_host.update(one.place for one in classes or self._classes.values())
                continue
            variants = self._patterns(call, pattern, is_plain)
            own = [found for found in classes if _is_own_pattern(found, variants)]
            self._registered.update(found.place for found in own)
            self._read_by_host.update(found.place for found in own)
            signature = self._signature(expression)
            named = next((found for found in classes if found.annotations or found.doc), None)
            place = named.place if named else variants[0].locate()
            for returns in signature.returns:
                yield Expression(
                    variants, signature.inputs, returns, (named and named.doc) or call.doc,
                    named.name if named else file_name(place), at(place),
                    anchors=tuple(filter(None, (call.place, place))),
                    source_set=self._program.source_sets.get(call.place.path if call.place else ""),
                    layer=layer, identity=expression, is_in_code=True,
                    is_certain=call.is_certain and is_plain and len(variants) == 1,
                    is_checked=is_plain and len(variants) == 1,
                    unread_reason="This pattern is made when the host runs",
                )  # fmt: skip

    def _patterns(
        self, registration: HostResult, pattern: object, is_checked: bool
    ) -> tuple[SourceString, ...]:
        unread = (SourceString(UNREAD, at(registration.place)),)
        if not isinstance(pattern, HostResult) or pattern.owner not in (api.PATTERN, ""):
            return unread
        if pattern.name == "parse" and len(pattern.arguments) == 1:
            texts = options_of(pattern.arguments[0])
            return tuple(
                SourceString(one.text, at(one.place)) if isinstance(one, HostValue) else unread[0]
                for one in texts
            )
        parts = api.spread(pattern.arguments) if pattern.name == "create" else None
        if parts is None:
            return unread
        variants = list(islice(product(*map(options_of, parts)), _MAX_VARIANTS + 1))
        if is_checked and any(
            isinstance(a, HostValue) and isinstance(b, HostValue) for a, b in pairwise(parts)
        ):
            message = "`Pattern.create` throws if two strings follow each other. Join them with `+`."
            self._diagnostics.add_at(pattern.place, INVALID_PATTERN, message)
        return (
            unread
            if len(variants) > _MAX_VARIANTS
            else tuple(_created(one, pattern.place) for one in variants)
        )


def is_layer_registration(call: HostResult) -> bool:
    if call.name != "register" or len(call.arguments) != 2:
        return False
    receivers, expressions, patterns = (
        {*map(api.kind_of, options_of(one))} for one in (call.receiver, *call.arguments)
    )
    if api.SCOPE_REGISTRY in receivers or api.SCOPE in patterns:
        return False
    return api.LAYER in receivers or api.PATTERN in patterns or api.EXPRESSION in expressions


def _maker(expression: object) -> HostResult | None:
    """The call on a registry that an expression comes from."""
    if not isinstance(expression, HostResult):
        return None
    if expression.name == "create":
        return api.builder_of(expression.receiver)
    return (
        expression
        if expression.name in ("makeCallable", "makeConstant") and len(expression.arguments) == 2
        else None
    )


def _instances(expression: HostResult) -> tuple[object, ...]:
    """What the object behind an expression may be."""
    maker = _maker(expression)
    return (
        options_of(maker.arguments[-1]) if maker and maker.name == "makeCallable" and maker.arguments else ()
    )


def _is_own_pattern(found: HostClass, patterns: Sequence[SourceString]) -> bool:
    return any(mark.values[0].text == one.text for mark in pattern_marks(found) for one in patterns)


def _is_from_annotation(pattern: object) -> bool:
    """Whether a pattern is parsed from the `@Pattern` of a class that is not known."""
    value = pattern.arguments[0] if isinstance(pattern, HostResult) and pattern.arguments else None
    if not (isinstance(value, HostResult) and value.name == "value"):
        return False
    while isinstance(value := value.receiver, HostResult):
        asked = (getattr(one, "name", "") for one in value.arguments)
        if api.kind_of(value) == api.PATTERN or {"Pattern", "Patterns"} & {*asked}:
            return True
    return False


def _created(parts: Sequence[object], place: Place | None) -> SourceString:
    """The pattern of `Pattern.create`, in whose strings a brace is plain text."""
    texts, numbers, shown = [""], [], ""
    for part in parts:
        if isinstance(part, int):
            numbers.append(part)
            texts.append("")
            shown += f"{{{part}}}"
        else:
            text = part.text if isinstance(part, HostValue) else UNREAD
            first, *rest = text.split(UNREAD)
            texts[-1] += first
            texts += rest
            numbers += [HOLE] * len(rest)
            shown += text
    return SourceString(shown, at(place), (tuple(texts), tuple(numbers)))


def _escape(call: HostResult) -> Iterator[Expression]:
    kinds = {*map(api.kind_of, api.flattened(call.arguments))}
    if kinds & {api.LAYER, api.REGISTRY}:
        callee = quoted(call.owner if call.name == NEW else call.name)
        yield unread_expression(
            call.place, f"{callee} can register patterns here, and its source is not at hand"
        )
