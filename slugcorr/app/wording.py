"""The field that each fault belongs beside, and text without the paths of this computer."""

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from slugcorr.app.labels import WINDOWS
from slugcorr.core.errors import InputError
from slugcorr.core.messages import Mention, apart_from, joined, listed, say


class Faults(InputError):
    """What is wrong with the input, `by_field`."""

    def __init__(self, by_field: Mapping[str, str]) -> None:
        super().__init__(joined(" ", by_field.values()))
        self.by_field = dict(by_field)


class Incomplete(InputError):
    """Some dimensions, which have these `names`, are still to be typed."""

    def __init__(self, names: list[str]) -> None:
        super().__init__(say("fill in {}.", listed([Mention(name) for name in names])))
        self.names = names


def without_folder(text: str, folder: Path) -> str:
    """Text in which each file under a tab's `folder` has only the name that it was dropped by."""
    slash = r"[\\/]+"  # JSON doubles the backslashes
    spelt = slash.join(map(re.escape, re.split(slash, str(folder))))
    return re.sub(rf"{spelt}{slash}[0-9a-f]{{8}}({slash})?", "", text)


def field_of(error: InputError, fields: Collection[str]) -> str | None:
    """The one of `fields` that an error is about, if it is about one."""
    names = (error.setting or "", *error.message.settings)
    return next((one for name in names for one in WINDOWS.get(name, [name]) if one in fields), None)


@contextmanager
def placed(fields: Collection[str], prefix: str = "", source: Path | str = "") -> Iterator[None]:
    """Put an InputError beside its field, where it need not name its `source` file."""
    try:
        yield
    except (Faults, Incomplete):
        raise
    except InputError as error:
        if (name := field_of(error, fields)) is None:
            raise
        raise Faults({prefix + name: apart_from(str(source), error.message)}) from None
