"""From bytes to text.

Statistical detectors go wrong on files of a few lines, so a legacy code page is taken only where its known
headers or the shape of its words single it out. Otherwise the user is asked.
"""

import codecs
import re
from itertools import pairwise

from msched.files.options import Question
from msched.files.spelling.headers import meanings_of
from msched.files.spelling.vocabulary import COMMON_HANGUL
from msched.files.spelling.words import fold
from msched.model.errors import InputError
from msched.model.text import encodable, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp949": "Korean",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "gbk": "Chinese",
    "cp1254": "Turkish",
    "cp850": "Western European (DOS)",
    "mac_roman": "Western European (Mac)",
}
_WINDOWS_PAGES = tuple(CODE_PAGES)[:7]
_SAMPLE = 50_000
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0À-ÿŒœ€°ºª±µ½¼¾§«»–—‘’“”„…•®©™£·²³¿¡´]"  # noqa: RUF001
    r"|[ÞþÐðÝý]|[À-ÿ]{4}|(?<![A-Za-zÀ-ÿ])[À-ÿ]{2,3}(?![A-Za-zÀ-ÿ])|[a-z][³¿¡±¼¾µ£][a-z]|[^\x00-\x7f][±µ½¼¾§«®©£·³¿¡°]|[°±µ½¼¾§»®©£·³][À-ÿ]|[a-z][‚„…†”™][a-z]"  # noqa: RUF001
)
_HANGUL_IN_LATIN_WORD = re.compile(r"[A-Za-z][가-힣][A-Za-z]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if a code page had to be chosen."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(content):
        return _as_text(content, known), []
    try:
        return _require_text(content.decode("utf-8")), []
    except UnicodeDecodeError as error:
        _require_text(content[:_SAMPLE].decode("latin-1"))
        _refuse_damaged_utf8(content, error.start)
    chosen = _code_page(content)
    return _as_text(content, chosen), [f"The text was read as {CODE_PAGES[chosen]} ({chosen})."]


def _refuse_damaged_utf8(content: bytes, position: int) -> None:
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - broken >= max(2 * broken, 2):
        line = _row_at_end(content[:position])
        raise InputError(f"The file is UTF-8, but line {line} has a damaged character. Type it again there.")


def _row_at_end(content: bytes) -> int:
    """As a spreadsheet counts: without a `sep=` line, and without the line breaks inside quoted cells."""
    content = re.sub(rb'(?i)\A"?sep=.*\n', b"", content)
    unquoted = re.sub(rb'(?<![^,;|\t\r\n])"(?:[^"]|"")*+(?:"|\Z)', b"", content)
    return len(re.findall(rb"\r\n?|\n", unquoted)) + 1


def _as_text(content: bytes, encoding: str) -> str:
    try:
        return _require_text(encodable(content.decode(encoding)))
    except LookupError:
        raise InputError(
            f"There is no text encoding {quoted(encoding)}. Try utf-8, cp1252 or cp949."
        ) from None
    except UnicodeError:
        raise InputError(f"The file is not valid {encoding} text. Save it again as CSV UTF-8.") from None


def _require_text(text: str) -> str:
    text = text.rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08]", text):
        raise InputError("The file is not text or an xlsx workbook. Save the job list as CSV or xlsx.")
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = (content[offset:_SAMPLE:2].count(0) for offset in (0, 1))
    if (
        len(content) % 2
        or max(even, odd) * 8 < min(len(content), _SAMPLE)
        or min(even, odd) * 3 > max(even, odd)
    ):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _code_page(content: bytes) -> str:
    lines = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    texts = {}
    for name in CODE_PAGES:
        try:
            texts[name] = codecs.getincrementaldecoder(name)().decode(lines)
        except UnicodeError:
            continue
    plausible = [name for name, text in texts.items() if _is_plausible(name, text)]
    known = {name: _known_headers(text) for name, text in texts.items() if name in _WINDOWS_PAGES}
    recognised = [name for name, count in known.items() if 0 < count == max(known.values())]
    for candidates in ([name for name in plausible if name in recognised], recognised, plausible):
        if len(candidates) == 1:
            return candidates[0]
    previews = {
        name: f"{CODE_PAGES[name]}: {text.partition(chr(10))[0][:40]}" for name, text in texts.items()
    }
    raise Question("The file is not UTF-8, and its text fits several code pages.", "encoding", previews)


def _is_plausible(name: str, text: str) -> bool:
    if name == "cp1252":
        return not _NOT_WESTERN.search(text)
    if name != "cp949" or _HANGUL_IN_LATIN_WORD.search(text):
        return False
    foreign = [character for character in text if not character.isascii()]
    # Chinese and accented Latin text can decode as Hangul too, but then as rare syllables.
    return sum(character in COMMON_HANGUL for character in foreign) >= 0.7 * len(foreign)


def _known_headers(text: str) -> int:
    """Pairs of words count too, since "İş emri" is one header."""
    words = re.findall(r"\w+", text[:400])
    phrases = {*words, *map(" ".join, pairwise(words))}
    return sum(
        any(meaning.is_exact for meaning in meanings_of(phrase))
        for phrase in phrases
        if len(fold(phrase)) > 1 and not phrase.isascii()
    )
