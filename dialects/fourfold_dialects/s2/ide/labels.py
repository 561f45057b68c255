"""How s2's builtins are shown."""

from fourfold_dialects.cwal.semantics.builtin_table import Parameter, Row


def parameter_label(parameter: Parameter) -> str:
    if parameter.is_repeated:
        return f"{parameter.name}..."
    return f"[{parameter.name}]" if parameter.is_optional else parameter.name


def title(row: Row) -> str:
    return row.name if row.owner == "globals" else f"{row.owner}.{row.name}"


def row_label(row: Row) -> str:
    """Such as `array.slice([offset], [count]) -> array`."""
    if row.signature:
        return row.signature
    parameters = f"({', '.join(map(parameter_label, row.parameters))})" if row.is_function else ""
    terms = row.result if row.is_function else row.value
    words = [row.owner if term.word == "this" else term.word for term in terms]
    is_plain = all(word.isalpha() and word not in ("unknown", "args", "callback") for word in words)
    return (
        title(row) + parameters + (f" -> {' | '.join(words)}" if is_plain and words != ["undefined"] else "")
    )
