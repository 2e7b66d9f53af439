"""Typed text brought to one form, and looked up in the vocabulary."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

from slugcorr.io.vocabulary import NO_VALUE, UNSPACED, Words

_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("−–—‐‑―", "-") | dict.fromkeys("″”“", '"') | dict.fromkeys("′’‘", "'")
    | {"〜": "~", "⁄": "/", "⋅": "·", "∙": "·"}
)  # fmt: skip

_EXPONENT = r"\s*[({]?([-+]?\d+)[)}]?"
#: A footnote's mark. A raised digit after "10" is a power, and after a letter part of a unit.
_FOOTNOTE = re.compile(r"(?<=[\w'\"])\s*(?:[*†‡※]+\)?|[(\[]\w[)\]]|(?<=\d)(?<!10)⁽?[¹²³⁴][⁾)]?)$")


def plain(text: str) -> str:
    """Typed text in ASCII forms, with 5.4×10^-3 or 5.4·10⁻³ as 5.4e-3. Letter case is kept."""
    if not text.isascii():
        text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", text.translate(_LOOK_ALIKES))
        text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)  # 1½ is not 11/2
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).replace("^^", "^")
    text = text.strip()
    if " E" in text or " e" in text:
        text = re.sub(r"(?<=\d) (?=[eE][-+]\d)", "", text)
    if "10" not in text:
        return text
    text = re.sub(rf"(?<=[\d.])\s*[xX×*·]\s*10\s*(?:\^|\*\*|(?=[-+])){_EXPONENT}", r"e\1", text)
    # A stop or a space multiplies too, unless it could be part of a range such as 5.10-6.
    text = re.sub(rf"(?<=\d)[. ]10\^{_EXPONENT}", r"e\1", text)
    text = re.sub(r"^([<>≤≥]? ?\d+[.,]\d+)[. ]10(-\d\d?)(?![\d.,])", r"\1e\2", text)
    return re.sub(rf"^10\s*\^{_EXPONENT}(?![\d.,])", r"1e\1", text)


def unmarked(cell: str) -> str:
    """A cell without the mark of a footnote.

    >>> unmarked("8.45*"), unmarked("4.4E-06 (1)"), unmarked("2×10²")
    ('8.45', '4.4E-06', '2×10²')
    """
    return _FOOTNOTE.sub("", cell)


def tidy(text: str) -> str:
    """The same in lower case."""
    return plain(text).lower()


def _unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def words_of(text: str) -> str:
    """Lower-case words without accents or punctuation, as the vocabulary has them.

    >>> words_of("Niveau d'eau, côte #2")
    'niveau d eau cote no 2'
    """
    text = unicodedata.normalize("NFC", _unaccented(tidy(text))).replace("#", " no ")
    text = text.replace("ı", "i")  # of which Turkish has I for a capital
    return re.sub(r"[\W_]+", " ", text).strip()


def pattern_of(languages: Mapping[str, str], within: Collection[str] = ()) -> str:
    """One for a meaning in all its languages. Some may match `within` words."""
    return "|".join(
        _unaccented(words) if language in (*UNSPACED, *within) else rf"\b(?:{words})\b"
        for language, words in languages.items()
    )


def dictionary(table: Words) -> Callable[[str], str | None]:
    """A function from the result of `words_of` to its first meaning in `table`, or None."""
    patterns = {meaning: pattern_of(languages) for meaning, languages in table.items()}

    @lru_cache(maxsize=4096)
    def meaning_of(words: str) -> str | None:
        return next((key for key, pattern in patterns.items() if re.search(pattern, words)), None)

    return meaning_of


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or holds a dash or "n/a"."""
    return tidy(cell).strip("-_./ー ") in NO_VALUE
