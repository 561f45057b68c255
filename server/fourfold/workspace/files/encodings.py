"""Turns a file's bytes into text, and edited text back into bytes of the same kind."""

import codecs

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import Rule

WRONG_ENCODING = Rule(
    "wrong-encoding",
    "error",
    "A file is saved in an encoding that the language's implementation does not read.",
    "Fourfold decodes UTF-16 and UTF-32 with a byte-order mark, and Windows-1252, and checks the "
    "text. The implementations read UTF-8, so save the file as that. s2 lets other bytes through "
    "in strings and comments, and is not reported for those. For fourfold.toml it is a warning, given "
    "only where a value may have been misread.",
    (),
)


class Encoding(NamedTuple):
    """How a file was saved."""

    name: str
    codec: str
    mark: bytes = b""
    has_stray_bytes: bool = False  # UTF-8 but for a few bytes, which the text holds as lone surrogates

    @property
    def is_utf8(self) -> bool:
        return self.codec == "utf-8" and not self.has_stray_bytes

    @property
    def is_wide(self) -> bool:
        """Whether even ASCII takes several bytes, so that no byte-oriented interpreter can read the file."""
        return self.codec.startswith(("utf-16", "utf-32"))


UTF8 = Encoding("UTF-8", "utf-8")
WINDOWS_1252 = Encoding("Windows-1252", "cp1252")

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKED = (
    Encoding("UTF-32", "utf-32-le", codecs.BOM_UTF32_LE),
    Encoding("UTF-32", "utf-32-be", codecs.BOM_UTF32_BE),
    Encoding("UTF-16", "utf-16-le", codecs.BOM_UTF16_LE),
    Encoding("UTF-16", "utf-16-be", codecs.BOM_UTF16_BE),
    Encoding("UTF-8", "utf-8", codecs.BOM_UTF8),
)


class UndecodableError(ValueError):
    """The bytes are not text. The message is a sentence for the user."""


def decode(data: bytes) -> tuple[str, Encoding]:
    """The text without its byte-order mark, line ends untouched. `encode` gives the same bytes back."""
    encoding = next((marked for marked in _MARKED if data.startswith(marked.mark)), UTF8)
    body = data[len(encoding.mark) :]
    if encoding.is_wide:
        try:
            return body.decode(encoding.codec), encoding
        except UnicodeDecodeError as error:
            raise UndecodableError(
                f"The file starts with a {encoding.name} byte-order mark, but byte "
                f"{error.start + len(encoding.mark)} is not {encoding.name}. Save it as UTF-8."
            ) from None
    if b"\0" in body:
        _refuse_if_binary(body)
    try:
        return body.decode("utf-8"), encoding
    except UnicodeDecodeError:
        pass
    mixed = body.decode("utf-8", "surrogateescape")
    if _is_mostly_utf8(mixed):
        return mixed, encoding._replace(has_stray_bytes=True)
    return codecs.charmap_decode(body, "strict", _windows_1252())[0], WINDOWS_1252._replace(
        mark=encoding.mark
    )


def encode(text: str, encoding: Encoding) -> bytes:
    """The bytes to save. Raises UnicodeEncodeError where the encoding lacks a character."""
    if encoding.codec == WINDOWS_1252.codec:
        return encoding.mark + codecs.charmap_encode(text, "strict", codecs.charmap_build(_windows_1252()))[0]
    return encoding.mark + text.encode(
        encoding.codec, "surrogateescape" if encoding.has_stray_bytes else "strict"
    )


def _windows_1252() -> str:
    """The decoding table, with the five unassigned bytes mapped to C1 controls as Windows maps them."""
    return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def _is_mostly_utf8(mixed: str) -> bool:
    """Whether valid multi-byte characters are no rarer than stray bytes, which chance seldom brings about."""
    stray = len(mixed) - len(mixed.encode("utf-8", "ignore").decode("utf-8"))
    non_ascii = len(mixed) - len(mixed.encode("ascii", "ignore"))
    return non_ascii - stray >= stray


def _refuse_if_binary(body: bytes) -> None:
    """A few NULs in ordinary text are left to the dialect to judge."""
    sample = body[:8192]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if len(sample) >= 4 and max(even, odd) > len(sample) // 3 and min(even, odd) <= len(sample) // 50:
        raise UndecodableError("The file looks like UTF-16 without a byte-order mark. Save it as UTF-8.")
    controls = len(sample) - len(sample.translate(None, bytes([*range(9), *range(14, 27), *range(28, 32)])))
    if controls > max(1, len(sample) // 50):
        raise UndecodableError("The file holds binary data, not text, so it was not checked.")
