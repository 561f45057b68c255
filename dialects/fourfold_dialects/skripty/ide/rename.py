"""Which names a variable can be given."""


def refuse_name(text: str) -> str | None:
    if not text.strip():
        return "A variable needs a name."
    if any(mark in text for mark in '{}"#\\\r\n'):
        return "A variable's name cannot hold a brace, a quote, `#`, a backslash or a line break."
    return None
