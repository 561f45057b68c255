"""Decoding and encoding."""

import random

from fourfold.workspace.files.encodings import UndecodableError, decode, encode


def test_whatever_is_decoded_is_encoded_to_the_same_bytes():
    chance, decoded = random.Random(1), set()
    marks = [b"", b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\xff\xfe\0\0"]
    pieces = [b"a", b"\r\n", "é".encode(), b"\xe9", b"\x81", b"\x93", b"a\0\0\0", b"\xed\xa0\x80"]
    for _ in range(2000):
        data = chance.choice(marks) + b"".join(chance.choices(pieces, k=chance.randrange(6)))
        try:
            text, encoding = decode(data)
        except UndecodableError:
            continue
        decoded.add(encoding.name)
        assert encode(text, encoding) == data
    assert decoded == {"UTF-8", "UTF-16", "UTF-32", "Windows-1252"}
