"""The code page of text that is not in UTF-8: that of a file, or of the names in a zip."""

import re
import unicodedata

SAMPLE = 100_000  # bytes from which it is judged
COMMON = 0.75  # the part of a text's letters that must be everyday ones of a language

_WINDOWS = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "big5"]
#: Two kana or common kanji in a row, and one Japanese punctuation mark. In Windows' other code
#: pages these bytes are unused, or are signs that seldom stand together.
_TWO_JAPANESE = rb"(?:[\x82\x83\x88-\x98][\x40-\x7e\x80-\xfc]){2}"
_SHIFT_JIS = _TWO_JAPANESE + rb"|(?<![\x80-\xff])\x81[\x40-\xac]"
#: A Korean syllable, in its parts, without a tense consonant, a rare vowel or a rare ending.
_PLAIN_SYLLABLE = re.compile(
    "[^\u1101\u1104\u1108\u110a\u110d][^\u1164\u116b\u1170][\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)


def _decodes(content: bytes, code_page: str) -> bool:
    return "\ufffd" not in content.decode(code_page, "replace")[:-1]


def _east_asian(content: bytes) -> str | None:
    """Chinese and Korean share their bytes, but Chinese read as Korean is of rare syllables."""
    if re.search(_SHIFT_JIS, content) and _decodes(content, "cp932"):
        return "cp932"
    pairs = re.findall(rb"[\x81-\xfe].", content)
    letters = {pair for pair in pairs if not 0xA1 <= pair[0] < 0xB0}  # the rest are signs
    everyday = [pair for pair in letters if 0xB0 <= pair[0] <= 0xD7 and pair[1] > 0xA0]
    if len(everyday) < max(2, COMMON * len(letters)) or not _decodes(content, "gbk"):
        return None
    korean = [pair.decode("cp949", "replace") for pair in letters]
    plain = [one for one in korean if _PLAIN_SYLLABLE.fullmatch(unicodedata.normalize("NFD", one))]
    return "cp949" if len(plain) >= COMMON * len(letters) else "gbk"


def _is_russian(content: bytes) -> bool:
    """Whether its words are spelt as Russian's are. A few of them are too little for statistics."""
    words = [one.decode("cp1251") for one in re.findall(rb"[\xc0-\xff]+", content)]
    letters = "".join(words).lower()
    vowels = sum(map(letters.count, "аеиоуыя"))  # the rarer two are Greek letters with accents
    cased = all(one.islower() or one.istitle() for one in words)
    return cased and any(one[4:] for one in words) and 0.3 < vowels / len(letters) < 0.6


def code_page_of(content: bytes) -> str:
    """Western Europe's, unless there are whole words of other letters to judge by.

    >>> code_page_of("观测井1".encode("gbk")), code_page_of("관측정1".encode("cp949"))
    ('gbk', 'cp949')
    """
    content = content[:SAMPLE]
    if found := _east_asian(content):
        return found
    if not re.search(rb"[\x80-\xff]{3}|[\x80-\xff].[\x80-\xff].[\x80-\xff]", content):
        return "cp1252"
    if _is_russian(content):
        return "cp1251"
    from charset_normalizer import from_bytes

    foreign = [line for line in content.splitlines() if not line.isascii()]
    best = from_bytes(b"\n".join(foreign), cp_isolation=_WINDOWS).best()
    return best.encoding if best else "cp1252"


def code_page_of_names(names: bytes) -> str:
    """That of the names in a zip that does not say. Windows writes them as its console would."""
    if _decodes(names + b" ", "utf-8"):
        return "utf-8"
    if not re.search(rb"[\x80-\xff]{3}|(?=[\x83\x88-\x93\x95-\x98])" + _TWO_JAPANESE, names):
        return "cp850"
    if found := _east_asian(names + b" "):
        return found
    cyrillic = re.fullmatch(r"[\x00-\x7fЁёА-я№]*", names.decode("cp866"))
    return "cp866" if cyrillic else code_page_of(names)
