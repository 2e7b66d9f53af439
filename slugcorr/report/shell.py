"""A command as it must be typed to run again, in each shell of the system that ran it."""

import os
import re
import shlex
from collections.abc import Sequence

_PLAIN = re.compile(r"[\w./\\:=+-]+")


def _for_program(word: str) -> str:
    """Quoted as a Windows program's start-up code reads it.

    A quote is doubled, which keeps the shell's own count of quotes even. Backslashes are doubled
    only before a quote.
    """
    return '"' + re.sub(r'(\\*)("|$)', lambda m: 2 * m[1] + 2 * m[2], word) + '"'


def _for_cmd(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    # A % is expanded even within quotes, so it goes outside them, behind a caret.
    parts = word.split("%")
    return "^%".join(_for_program(part) if part or len(parts) == 1 else "" for part in parts)


def _for_powershell(words: Sequence[str]) -> str:
    if any('"' in word or not word or re.search(r"\s.*\\$", word) for word in words):
        # PowerShell 5 and 7 pass these on differently. After --% both leave the line alone.
        return "--% " + " ".join(w if _PLAIN.fullmatch(w) else _for_program(w) for w in words)
    bare = re.compile(r"(--)?[A-Za-z][\w./\\-]*")  # it would rewrite a number such as 1e-5 or 2d
    quoted = ("'" + re.sub("['‘’‚‛]", lambda m: 2 * m[0], word) + "'" for word in words)
    return " ".join(w if bare.fullmatch(w) else q for w, q in zip(words, quoted, strict=True))


def command_lines(arguments: Sequence[str], windows: bool = os.name == "nt") -> dict[str, str]:
    """The line for each shell, by the shell's name.

    >>> command_lines(["fit", "BH$1.csv"], windows=False)
    {'Shell': "slugcorr fit 'BH$1.csv'"}
    """
    if not windows:
        return {"Shell": shlex.join(["slugcorr", *arguments])}
    return {
        "PowerShell": f"slugcorr {_for_powershell(arguments)}",
        "Command Prompt": " ".join(["slugcorr", *map(_for_cmd, arguments)]),
    }
