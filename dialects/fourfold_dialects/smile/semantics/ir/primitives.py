"""Lowers the primitive forms, such as `$set` and `$if`, to which the parser reduces all syntax."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fourfold_dialects.smile.semantics.builtins import MANY
from fourfold_dialects.smile.semantics.ir.literals import quoted_values
from fourfold_dialects.smile.semantics.ir.nodes import (
    RETURN,
    ROUTINE,
    Choice,
    Expression,
    Function,
    Get,
    New,
    NewList,
    Put,
    Save,
    Saved,
    Store,
    TypeTest,
    Variable,
)
from fourfold_dialects.smile.semantics.ir.shapes import (
    constant_condition,
    is_property,
    items_of,
    name_of,
)
from fourfold_dialects.smile.semantics.values import (
    BOOL,
    NULL,
    SYMBOL,
    UNCERTAIN,
    UNKNOWN,
    ListSite,
    ObjectSite,
)
from fourfold_dialects.smile.syntax.sexpr import MISSING, Form, Nested, Node
from fourfold_dialects.smile.syntax.tokens import Inserted

if TYPE_CHECKING:
    from fourfold_dialects.smile.semantics.ir.lowering import Lowering

_UNKNOWN = (UNKNOWN,)


def _dot(lowering: "Lowering", form: Form, _: str) -> Expression:
    if not is_property(form):
        return _other(lowering, form)
    return lowering.get(lowering.expression(form.items[1]), form.items[2], form)


def _index(lowering: "Lowering", form: Form, _: str) -> Expression:
    if len(form.items) != 3:
        return _other(lowering, form)
    return lowering.send(
        lowering.expression(form.items[1]), "get-member", lowering.expressions(form.items[2:]), form
    )


def _other(lowering: "Lowering", form: Form, _: str = "") -> Expression:
    return Choice(lowering.expressions(form.items[1:]), (_UNKNOWN,))


def _set(lowering: "Lowering", form: Form, _: str) -> Expression:
    if len(form.items) != 3:
        return _other(lowering, form)
    target, value = form.items[1], form.items[2]
    if name := name_of(target):
        variable = lowering.variable(name)
        if type(target) is Inserted:
            lowering.rare.assigned.append((target, variable))
        return Store(variable, lowering.expression(value, name))
    if (dot := items_of(target, "$dot", 3)) and (name := name_of(dot[2])):
        put = lowering.member(Put(), lowering.expression(dot[1]), dot[2], form)
        put.value, put.updates = lowering.expression(value, name), False
        return put
    if index := items_of(target, "$index", 3):
        return lowering.send(
            lowering.expression(index[1]), "set-member", lowering.expressions((index[2], value)), form
        )
    return _other(lowering, form)


def _opset(lowering: "Lowering", form: Form, _: str) -> Expression:
    if len(form.items) != 4 or not name_of(form.items[1]):
        return _UNKNOWN
    operator, target, operands = form.items[1], form.items[2], lowering.expressions(form.items[3:])
    if name := name_of(target):
        return Store(
            lowering.variable(name), lowering.send(lowering.expression(target), operator, operands, form)
        )
    parts = items_of(target, "$dot", 3) or items_of(target, "$index", 3)
    if not parts:
        return Choice(operands, (_UNKNOWN,))
    receiver, key = Saved(), Saved()
    saves = [Save(receiver, lowering.expression(parts[1]))]
    if name_of(parts[0]) == "$index":
        saves.append(Save(key, lowering.expression(parts[2])))
        value = lowering.send(lowering.send(receiver, "get-member", [key], form), operator, operands, form)
        return Choice(saves, (lowering.send(receiver, "set-member", [key, value], form),))
    get = lowering.get(receiver, parts[2], form)
    put = lowering.member(Put(), receiver, parts[2], form)
    put.value, put.updates = lowering.send(get, operator, operands, form), True
    return Choice(saves, (put,))


def _condition(lowering: "Lowering", node: Node) -> Expression:
    lowered = lowering.expression(node)
    if type(lowered) is Get:
        lowered.is_tested = True
    return lowered


def _if(lowering: "Lowering", form: Form, _: str) -> Expression:
    items = form.items
    if len(items) < 3:
        return _other(lowering, form)
    truth = constant_condition(items[1])
    for branch in items[3:] if truth else items[2:3] if truth is False else ():
        _note_dead(lowering, branch)
    condition, branches = _condition(lowering, items[1]), lowering.expressions(items[2:])
    return Choice((condition,), (*branches, NULL) if len(branches) == 1 else branches)


def _note_dead(lowering: "Lowering", branch: Node) -> None:
    if isinstance(branch, Nested):
        lowering.rare.dead.append((branch.body.origin, branch.body.origin + 1))
    elif isinstance(branch, Form):
        lowering.rare.dead.append((branch.start, branch.end))


def _while(lowering: "Lowering", form: Form, _: str) -> Expression:
    *before, condition, body = form.items[1:] if len(form.items) > 2 else (MISSING, MISSING)
    if constant_condition(condition) is False:
        _note_dead(lowering, body)
    return Choice((_condition(lowering, condition),), (*lowering.expressions((*before, body)), NULL))


def _logical(lowering: "Lowering", form: Form, _: str) -> Expression:
    return Choice([_condition(lowering, node) for node in form.items[1:]], (BOOL,))


def _type_test(lowering: "Lowering", form: Form, _: str) -> Expression:
    """Code that asks for a value's type may guard what it does with it, so nothing there is certain."""
    effects = [_condition(lowering, node) for node in form.items[1:]]
    if effects and isinstance(effects[0], str | Variable):
        effects[0] = Store(effects[0], (UNCERTAIN,))
    elif effects and isinstance(effects[0], Get):
        effects[0] = TypeTest(effects[0])
    return Choice(effects, (BOOL if name_of(form.items[0]) == "$is" else SYMBOL,))


def _sequence(lowering: "Lowering", form: Form, _: str) -> Expression:
    first = form.items[1] if len(form.items) > 1 else None
    if type(first) is Form and first.items and first.items[0] == "$include":
        return _UNKNOWN
    if first is not None and len(form.items) == 2:
        return lowering.expression(first)
    lowered = lowering.expressions(form.items[1:])
    if name_of(form.items[0]) == "$prog1":
        return Choice(lowered[1:], lowered[:1])
    return Choice(lowered[:-1], lowered[-1:])


def _bind(lowering: "Lowering", form: Form, listed: Node) -> list[Variable]:
    """Bind the names that a form lists. The caller puts `bound` back."""
    variables, lowering.bound = [], lowering.bound.copy()
    for entry in listed.items if type(listed) is Form else ():
        variable = Variable(name_of(entry.items[0] if type(entry) is Form and entry.items else entry) or "?")
        lowering.bound[variable.name] = variable
        variables.append(variable)
    lowering.scopes.append((form.start, form.end, lowering.bound))
    return variables


def _scope(lowering: "Lowering", form: Form, _: str) -> Expression:
    outer = lowering.bound
    _bind(lowering, form, form.items[1] if len(form.items) > 1 else MISSING)
    lowered = lowering.expressions(form.items[2:])
    lowering.bound = outer
    return Choice(lowered[:-1], lowered[-1:])


def _till(lowering: "Lowering", form: Form, _: str) -> Expression:
    loop = _scope(lowering, Form(form.items[:3], form.start, form.end), "")
    clauses = (clause for listed in form.items[3:] if isinstance(listed, Form) for clause in listed.items)
    handlers = [node for clause in clauses if isinstance(clause, Form) for node in clause.items[1:]]
    return Choice((loop,), (*lowering.expressions(handlers), (UNCERTAIN,)))


def _return(lowering: "Lowering", form: Form, _: str) -> Expression:
    return Choice(
        [Store(lowering.variable(RETURN), value) for value in lowering.expressions(form.items[1:])], ()
    )


def _catch(lowering: "Lowering", form: Form, _: str) -> Expression:
    lowering.rare.catches.append(form.start)
    return _other(lowering, form)


def _quote(lowering: "Lowering", form: Form, _: str) -> Expression:
    if len(form.items) != 2:
        return _UNKNOWN
    return _quoted(lowering, form.items[1])


def _quoted(lowering: "Lowering", node: Node) -> Expression:
    site = ListSite()
    values, items = quoted_values(node, site, lowering.rare.symbols)
    return NewList(site, items) if site in values else values


def _function(lowering: "Lowering", form: Form, name: str) -> Expression:
    if len(form.items) != 3 or not isinstance(listed := form.items[1], Form):
        return _UNKNOWN
    function, outer, body = Function(lowering.unit, name, form.start), lowering.bound, form.items[2]
    defaults = _parameters(lowering, function, listed, _bind(lowering, form, listed))
    lowering.functions.append(function)
    if name:
        lowering.bound[ROUTINE] = Variable(name)
    if isinstance(body, Nested) and not lowering.block(body.body).is_reached:
        function.result = lowering.bound[RETURN] = lowering.reach(body.body).value
    else:
        function.result = lowering.bound[RETURN] = Variable(RETURN)
        waiting, lowering.deferred = lowering.deferred, []
        function.statements = lowering.with_deferred([Store(function.result, lowering.expression(body))])
        lowering.deferred = waiting
    lowering.bound = outer
    return Choice(defaults, (function,)) if defaults else function


def _parameters(
    lowering: "Lowering", function: Function, listed: Form, variables: list[Variable]
) -> list[Expression]:
    """Give a function its parameters, and return the stores of their default values."""
    defaults: list[Expression] = []
    for index, variable in enumerate(variables):
        entry = listed.items[index]
        words = entry.items[1:] if type(entry) is Form else ()
        variable.function, suffix = function, ""
        if words and name_of(words[-1]) == "rest" and name_of(words[0]) != "default":
            function.rest, suffix = ListSite(), "..."
            defaults.append(Store(variable, (function.rest,)))
        else:
            function.parameters.append(variable)
            if len(words) > 1 and name_of(words[0]) == "default":
                defaults.append(Store(variable, _quoted(lowering, words[1])))
                suffix = "="
        function.labels.append(variable.name + suffix)
    function.min_count = len(variables) - len(defaults)
    function.max_count = MANY if function.rest else len(variables)
    function.takes_self = bool(variables) and function.labels[0] in ("self", "this")
    return defaults


def _new(lowering: "Lowering", form: Form, name: str) -> Expression:
    if len(form.items) != 3:
        return _UNKNOWN
    base, members = form.items[1:]
    is_first = not (isinstance(members, Nested) and lowering.block(members.body).is_reached)
    site = (lowering.reach(members.body).site if isinstance(members, Nested) else None) or ObjectSite()
    if is_first:
        site.name, site.base_name = name, name_of(base) or ""
    new = New(site, lowering.expression(base))
    return Choice(lowering.properties(site, members.items), (new,)) if isinstance(members, Form) else new


PRIMITIVE_FORMS: dict[str, Callable[["Lowering", Form, str], Expression]] = {
    "$set": _set,
    "$opset": _opset,
    "$dot": _dot,
    "$index": _index,
    "$if": _if,
    "$while": _while,
    "$till": _till,
    "$fn": _function,
    "$new": _new,
    "$quote": _quote,
    "$scope": _scope,
    "$return": _return,
    "$catch": _catch,
    "$brk": _other,
    **dict.fromkeys(("$progn", "$prog1"), _sequence),
    **dict.fromkeys(("$and", "$or", "$not", "$eq", "$ne"), _logical),
    **dict.fromkeys(("$is", "$typeof"), _type_test),
}
