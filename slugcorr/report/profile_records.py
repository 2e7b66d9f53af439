"""The tests of a profile that were given as records: how each was fitted, and its curve."""

from functools import partial

from slugcorr.core.descriptions import DESCRIPTIONS
from slugcorr.core.profile import Profile
from slugcorr.report.display import Units, conductivity, supported
from slugcorr.report.document import Listing, Plot, in_figures

IN_A_FIGURE = 12


def record_listing(profile: Profile, units: Units) -> Listing:
    """Each record's own fit, and the estimate that was made of it."""
    rows, marked = list[tuple[str, ...]](), []
    for test in profile.tests:
        if (one := test.analysis) is None:
            continue
        if one.failed_checks:
            marked.append(len(rows))
        rows.append(
            (
                test.method,
                units.length.span(test.top, test.bottom),
                DESCRIPTIONS[one.model].label,
                *supported(*map(units.k, (one.k, one.k_low, one.k_high))),
                conductivity(units.k(test.k)),
                ", ".join(one.failed_checks),
            )
        )
    depth = units.length.heading("Depth")
    headings = ("Method", depth, "Model", "K", "95 % from", "to", "Estimate", "Failed checks")
    title = units.k.heading("Each record, fitted as if the ground were uniform")
    return Listing(title, headings, rows, (0, 2, 7), marked=marked)


def record_plots(profile: Profile, units: Units) -> list[Plot]:
    """A panel for each record. They stand with the results, so that a site's report has them."""
    tests = [test for test in profile.tests if test.analysis]
    if not tests:
        return []
    from slugcorr.report.figures.records import of_profile  # which loads all of `fit`

    caption = "Each test's record, and the model that was fitted to it."
    return [
        Plot(f"records{end}", caption, partial(of_profile, part, units), "evidence")
        for end, part in in_figures(tests, IN_A_FIGURE)
    ]
