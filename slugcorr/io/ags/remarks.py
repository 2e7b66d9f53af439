"""What an AGS file says of a test in words: that it is rejected, in doubt, or a soakaway.

Free text cannot be read for certain. So only a plain verdict on the whole test rejects it, and any
other doubtful word has the text quoted to the user.
"""

import re

from slugcorr.io.ags.groups import Groups, Row

LONGEST_QUOTE = 200  # letters

_VERDICT = (
    r"(abandoned|aborted|failed(?! to)|invalid|rejected|void|discarded|disregarded|withdrawn"
    r"|superseded|cancelled|unsuccessful|unacceptable|not (valid|accepted|acceptable|approved)"
    r"|not (to )?be used)\b"
)
_REJECTING_STATUS = re.compile(rf"\b(?<!not )((reject|fail|do not use)\b|{_VERDICT})", re.I)
_REJECTING_REMARK = re.compile(
    r"(?<!first )(?<!1st )(?<!initial )(?<!earlier )(?<!previous )"  # an earlier attempt
    r"\b(test|results?):?( (was|were|is|are|has|have|been|should|must|be|considered|deemed))*"
    rf" {_VERDICT}"
    rf"|(^|[.;,] )({_VERDICT}|do not use)"
    r"(?= *($|[-.;,:(]|(test|result|after|due|because|as|by)\b))",
    re.I,
)
_DOUBT = re.compile(
    rf"\b({_VERDICT}|fail|leak|bypass|unreliable|doubt|suspect|caution|do not use|flagged)", re.I
)
_PIT = re.compile(r"^(tp|ip|hp|hdp|hdtp|tt)$|\b(pit|trench)\b", re.I)
_SOAKAWAY = r"soak ?away|soakage|infiltration|percolation"
_SOAKAWAY_TYPE = re.compile(rf"{_SOAKAWAY}|\bpit\b|\bBRE\D{{0,9}}365", re.I)
_SOAKAWAY_REMARK = re.compile(
    rf"({_SOAKAWAY}) test|\bin (an? |the )?(trial|test|inspection) ?pit|\bBRE\D{{0,9}}365", re.I
)


def rejection(row: Row, group: str) -> str | None:
    """Why a row's status or remark rejects its test, if one does.

    >>> rejection(Row(1, {"IPRM_REM": "Leak at casing, abandoned"}, {}), "IPRM")
    "its remark says 'Leak at casing, abandoned'."
    """
    if _REJECTING_STATUS.search(status := row.text("TEST_STAT")):
        return f"its status is '{status[:LONGEST_QUOTE]}'."
    if _REJECTING_REMARK.search(remark := row.text(f"{group}_REM")):
        return f"its remark says '{remark[:LONGEST_QUOTE]}'."
    return None


def doubts(row: Row, group: str) -> list[str]:
    """A row's status and remark, if they have a doubtful word."""
    texts = (row.text("TEST_STAT"), row.text(f"{group}_REM"))
    return [text[: 2 * LONGEST_QUOTE] for text in texts if _DOUBT.search(text)]


def infiltration(row: Row, group: str, groups: Groups) -> str | None:
    """Why a row is of a soakaway, whose rate is no K of saturated ground, if it is."""
    holes = [*groups.of_hole("LOCA", row.hole), *groups.of_hole("HOLE", row.hole)]
    made = next(filter(None, (one.text("LOCA_TYPE", "HOLE_TYPE") for one in holes)), "")
    if all(_PIT.search(part.strip()) for part in made.split("+")):
        return f"it measures infiltration from a trial pit ({made}), and not a borehole."
    kinds = [(_SOAKAWAY_TYPE, name) for name in ("TYPE", "METH", "CNFG")]
    for pattern, name in [*kinds, (_SOAKAWAY_REMARK, "REM")]:
        if pattern.search(text := row.text(f"{group}_{name}")):
            return f"it measures infiltration ('{text[:LONGEST_QUOTE]}')."
    return None
