"""The library's messages in the page's words, and the field that each belongs beside."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from slugcorr.app.labels import LABELS
from slugcorr.core.errors import InputError, respell
from slugcorr.report.document import printable

#: Advice that is for a case file or a flag, and what is left of it here.
_ELSEWHERE = {
    r" in a file or flag": "",
    r'write [\d.e-]+, or "': 'write "',
    r",? or (\w+ )?under \[+[\w.]+\]+( in a case file)?": "",
    r" under \[well\]": "",
    r"\w+ in the case file( or profile)?, or ": "",
    r"--column (\d+) for column \d+": r"column \1",
}
#: A setting that is named bare: with an underscore, or before its value. Not so in a file's name.
_BARE = re.compile(r"(?<![\w'/\\.-])([a-z]+(?:_[a-z]+)+(?![\w'-]|\.\w)|[a-z0]+(?= = ))")
#: The settings that take two fields, and the first of those.
_PAIRED = {"time_window": "time_from", "head_window": "head_low"}


class Faults(InputError):
    """What is wrong with the input, `by_field`."""

    def __init__(self, by_field: Mapping[str, str]) -> None:
        super().__init__(" ".join(by_field.values()))
        self.by_field = dict(by_field)


def without_folder(text: str, folder: Path) -> str:
    """Text in which each file under a tab's `folder` has only the name that it was dropped by."""
    slash = r"[\\/]+"  # JSON doubles the backslashes
    spelt = slash.join(map(re.escape, re.split(slash, str(folder))))
    return re.sub(rf"{spelt}{slash}[0-9a-f]{{8}}({slash})?", "", text)


def _label(name: str, otherwise: str) -> str:
    return f"“{LABELS[name]}”" if name in LABELS else otherwise


def in_page_words(message: str, folder: Path) -> str:
    """A message with labels in place of flags, and without the paths of this computer.

    >>> in_page_words("give --water-table, as hole_diameter = 3 is odd.", Path("tab"))
    'Give “Water table”, as “Hole diameter” = 3 is odd.'
    """
    text = printable(without_folder(message, folder))
    for advice, left in _ELSEWHERE.items():
        text = re.sub(advice, left, text)
    text = respell(text, lambda name: _label(name, name.replace("_", " ")))
    text = _BARE.sub(lambda found: _label(found[1], found[1]), text)
    return text[0].upper() + text[1:] if re.match(r"[a-z]+ ", text) else text


def field_of(error: InputError, fields: Collection[str]) -> str | None:
    """The one of `fields` that an error is about, if it is about one."""
    names = [(error.setting or "").replace(" ", "_"), *_BARE.findall(str(error))]
    return next((one for name in names if (one := _PAIRED.get(name, name)) in fields), None)


@contextmanager
def placed(fields: Collection[str], prefix: str = "", source: Path | str = "") -> Iterator[None]:
    """Put an InputError beside its field, where it need not name its `source` file."""
    try:
        yield
    except Faults:
        raise
    except InputError as error:
        if (name := field_of(error, fields)) is None:
            raise
        raise Faults({prefix + name: str(error).removeprefix(f"{source}: ")}) from None
