"""The tests that the analyst left out of a fit, as every report shows them."""

from slugcorr.core.descriptions import DESCRIPTIONS
from slugcorr.core.messages import in_a_row, joined, say
from slugcorr.core.result import Row
from slugcorr.fitting.results import Fit
from slugcorr.report.display import Units, conductivity, two_digits
from slugcorr.report.document import Listing
from slugcorr.report.log_documents import moment

NO_REASON = "None was given."


def count_left_out(result: Fit) -> str:
    """Such as "1 of 4 tests left out", or "" if all are kept."""
    count = len(result.left_out.tests) if result.left_out else 0
    return f"{count} of {count + len(result.tests)} tests left out" if count else ""


def with_all_kept(result: Fit, units: Units) -> str:
    """Sentences that name the tests, and say what K is with them."""
    if (left := result.left_out) is None:
        return ""
    several, unit = len(left.tests) > 1, units.k
    numbers = in_a_row([str(one.number) for one in left.tests])
    said = f"Tests {numbers} are left out." if several else f"Test {numbers} is left out."
    kept = f"With {'them' if several else 'it'} kept"
    if left.error:
        return joined(" ", [said, say("{}, there is no result: {}", kept, left.error)])
    if not left.k or not left.overall:
        return said
    ends = left.k.value, left.overall.k_low, left.overall.k_high
    value, low, high = two_digits(*map(unit, ends))
    other = "" if left.model in (None, result.model) else DESCRIPTIONS[left.model or ""].label
    by = f", by another model ({other})" if other else ""
    return f"{said} {kept}, K = {value} {unit.name} (overall range {low} to {high}){by}."


def left_out_rows(result: Fit, units: Units) -> list[Row]:
    """Each of those tests, for the workbook."""
    return [
        {
            "Test": one.number,
            "Start": moment(one.start),
            "Direction": one.direction,
            units.k.heading("Its K"): units.k(one.k),
            "Reason": one.reason or NO_REASON,
        }
        for one in (result.left_out.tests if result.left_out else ())
    ]


def left_out_listing(result: Fit, units: Units) -> Listing:
    """The same, as text."""
    each = (row.values() for row in left_out_rows(result, units))
    rows = [(str(n), start, way, conductivity(k), why) for n, start, way, k, why in each]
    headings = ("Test", "Start", "Direction", units.k.heading("Its K"), "Reason")
    return Listing("Tests left out", headings, rows, (2, 4), name="left out")
