"""A Javadoc comment as plain text."""

import re

from fourfold.hosts.source import comment_text

_INLINE_TAG = re.compile(r"\{@(\w+)\s+((?:[^{}]|\{[^{}]*\})*+)\}")
_HTML_TAG = r"</?(?:a|b|i|p|br|em|strong|code|tt|pre|ul|ol|li)\b[^<>]*>"
_MARKUP = re.compile(rf"{_INLINE_TAG.pattern}|{_HTML_TAG}|&#?\w+;", re.IGNORECASE)


def javadoc_text(comment: str) -> str:
    """Its paragraphs, without markup and without tags about the source such as `@author`."""
    text = re.sub(r"(?m)^@(?:author|version|since)\b.*$", "", comment_text(comment))
    text = _MARKUP.sub(_plain, re.sub(r"(?m)^@", "\n@", text))
    paragraphs = (" ".join(paragraph.split()) for paragraph in re.split(r"\n\s*\n", text))
    return "\n\n".join(filter(None, paragraphs))


def _plain(markup: re.Match[str]) -> str:
    tag, content = markup.groups()
    if tag:
        return content.split(None, 1)[-1].lstrip("#") if tag.startswith("link") and content else content
    if markup[0].startswith("&"):
        from html import unescape

        return unescape(markup[0])
    return "\n\n" if re.match(r"(?i)</?(?:p|br|pre|li|ul|ol)\b", markup[0]) else ""
