"""From the bytes that an editor saved to text that the YAML parser takes."""

import codecs

# What word processors and web pages put in place of a space or of nothing.
_LOOKALIKES = {0xA0: " ", 0x202F: " ", 0x3000: " ", 0x200B: "", 0xFEFF: "", 0x1A: ""}
# A byte that is not UTF-8 travels as a private character, since in a comment it does not matter.
_ESCAPED, _PRIVATE = 0xDC00, 0x10FE00
_HIGH_BYTES = range(0x80, 0x100)
_CARRIED = {_ESCAPED + byte: chr(_PRIVATE + byte) for byte in _HIGH_BYTES}
_WINDOWS = {_PRIVATE + byte: bytes([byte]).decode("cp1252", "replace") for byte in _HIGH_BYTES}


def plain_text(raw: bytes) -> str:
    encoding = _encoding(raw)
    text = raw.decode(encoding, "surrogateescape" if encoding == "utf-8" else "replace")
    text = text.translate(_CARRIED | _LOOKALIKES | {_ESCAPED + 0xA0: " "})
    return "\n".join(map(_spaced, text.replace("\r\n", "\n").replace("\r", "\n").split("\n")))


def with_code_page(text: str) -> str:
    """Takes the bytes that were not UTF-8 as Windows-1252."""
    return text.translate(_WINDOWS)


def _encoding(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in raw[:2]:
        return "utf-16-be" if raw[0] == 0 else "utf-16-le"
    return "utf-8"


def _spaced(line: str) -> str:
    """YAML 1.2 allows a tab anywhere but in an indent; the parser allows it almost nowhere."""
    content = line.lstrip(" \t")
    indent = line[: len(line) - len(content)] if content[:1] not in ("", "#") else ""
    return indent + line[len(indent) :].replace("\t", " ")


def storable(text: str) -> str:
    """Escapes can spell what no path or UTF-8 file holds: NUL, and halves of surrogate pairs."""
    joined = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return joined.replace("\0", "\N{REPLACEMENT CHARACTER}")
