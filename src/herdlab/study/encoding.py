"""From the bytes that an editor or a spreadsheet saved to text."""

import codecs
from pathlib import Path

from herdlab.study import limits
from herdlab.study.errors import Key, StudyError, shown

# What word processors and web pages put in place of a space or of nothing.
_LOOKALIKES = {0xA0: " ", 0x202F: " ", 0x3000: " ", 0x200B: "", 0xFEFF: "", 0x1A: ""}
# A byte that is not UTF-8 travels as a private character, since in a comment it does not matter.
_ESCAPED, _PRIVATE = 0xDC00, 0x10FE00
_HIGH_BYTES = range(0x80, 0x100)
_CARRIED = {_ESCAPED + byte: chr(_PRIVATE + byte) for byte in _HIGH_BYTES}
_WINDOWS = {_PRIVATE + byte: bytes([byte]).decode("cp1252", "replace") for byte in _HIGH_BYTES}


def file_bytes(path: Path, key: Key) -> bytes:
    """Of a file that a study names."""
    try:
        with path.open("rb") as file:
            raw = file.read(limits.TABLE_BYTES + 1)
    except OSError as error:
        problem = f"cannot be read ({error.strerror}); give a path relative to the study file"
        raise StudyError(f"{shown(path.name)} in {path.parent} {problem}", key) from None
    if len(raw) > limits.TABLE_BYTES:
        problem = f"is larger than the limit of {limits.TABLE_BYTES:,} bytes; split it"
        raise StudyError(f"{path} {problem}", key)
    return raw


def decoded(raw: bytes) -> str:
    encoding = _encoding(raw)
    text = raw.decode(encoding, "surrogateescape" if encoding == "utf-8" else "replace")
    text = text.translate(_CARRIED | _LOOKALIKES | {_ESCAPED + 0xA0: " "})
    return text.replace("\r\n", "\n").replace("\r", "\n")


def plain_text(raw: bytes) -> str:
    """As the YAML parser takes it."""
    return "\n".join(map(_spaced, decoded(raw).split("\n")))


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
