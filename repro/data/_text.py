"""From a file's bytes to its text."""

import codecs
import re
import unicodedata

from repro._errors import InputError
from repro.data import _limits as limits
from repro.data._files import ZIP, UserFile, member_names
from repro.data._formats import refuse_known

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_BINARY = re.compile(r"[\x00-\x08]")
_PADDING = "\0\x1a"  # which some instruments, and DOS, leave at the end
_SNIFFED_BYTES = 4096


def is_text(content: bytes) -> bool:
    start = content[:_SNIFFED_BYTES].decode(_evident_encoding(content) or "utf-8", "replace")
    return not _BINARY.search(start.rstrip(_PADDING))


def decode(file: UserFile) -> str:
    """The text, with plain line ends. An encoding that was a guess is noted."""
    refuse_known(file, "it is not a text file with a table; save its values as CSV")
    if file.content.startswith(ZIP):
        count = len(member_names(file.content))
        raise InputError(f"{file} holds {count} files: unpack the one to read")
    text = _decoded(file).replace("\ufeff", "").replace("\u200b", "").rstrip(_PADDING)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if control := _BINARY.search(text):
        line = text.count("\n", 0, control.start()) + 1
        if is_text(file.content) or (line > 1 and text[: control.start()].isascii()):
            problem = f"line {line} has the control character {ord(control[0])}"
            raise InputError(f"{file} is not a text file, or is damaged: {problem}")
        raise InputError(f"{file} is not a text file, and is in no known format: save it as CSV")
    if not text.strip():
        raise InputError(f"{file} is empty")
    limits.enforce(limits.MOST_LINES, text.count("\n"), "lines", file)
    return unicodedata.normalize("NFC", text)  # macOS may write é as two characters


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if start.count(0) > len(start) // 3:
        return "utf-16-be" if start[1::2].count(0) < start[::2].count(0) else "utf-16-le"
    return None


def _decoded(file: UserFile) -> str:
    encoding = _evident_encoding(file.content) or file.encoding
    errors = "strict" if is_text(file.content) else "replace"  # the caller refuses such a file
    try:
        return file.content.decode(encoding or "utf-8", errors)
    except LookupError:
        raise InputError(f"unknown encoding '{encoding}'; an example is cp1251") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"{file} is not in {encoding}: {error}") from None
    text = file.content.decode("utf-8", "surrogateescape")
    stray = len(text) - len(text.encode("utf-8", "ignore").decode())
    accented = len(text) - len(text.encode("ascii", "ignore")) - stray
    if accented > stray:
        file.notes.append(f"Read {stray} bytes that are not UTF-8 as Windows-1252.")
        return re.sub("[\udc80-\udcff]", lambda byte: _western(bytes([ord(byte[0]) % 256])), text)
    file.notes.append("The file is not UTF-8: read it as Windows-1252; encoding=NAME overrides.")
    return _western(file.content)


def _western(content: bytes) -> str:
    return content.decode("cp1252", errors="replace")
