"""The answer that heads the document of `fit`."""

from collections.abc import Iterator

from slugcorr.core.descriptions import DESCRIPTIONS, Description, describe
from slugcorr.core.flags import Flag
from slugcorr.core.messages import joined
from slugcorr.core.options import OPTIONS
from slugcorr.fitting.results import Fit, Overall
from slugcorr.report.display import Units, conductivity, supported, two_digits
from slugcorr.report.document import Answer, counted
from slugcorr.report.fit_listings import (
    pooling,
    symbol,
    unit_of,
)
from slugcorr.report.left_out import with_all_kept


def description(result: Fit) -> Description:
    """That of its model."""
    return describe(result.model, result.case.test.kind)


def _how(result: Fit) -> str:
    """The method by name, the reason for it if `fit` chose it, and any background."""
    terms = [OPTIONS["boundary"].choices[result.boundary]] if result.boundary else []
    if "well_loss" in result.solutions[0].values:
        terms.append("a loss in the well")
    added = f", with {', and '.join(terms)}" if terms else ""
    said = [f"{description(result).title}{added}."]
    said += [] if result.case.fit.model == result.model else [result.choice]
    return joined(" ", [*said, result.background.told] if result.background else said)


def _storages(result: Fit) -> Iterator[str]:
    """S and Sy, as far as they were fitted."""
    thickness = result.derived["over_thickness"]
    watched = any(place.distance for place in result.case.observations)
    for name, total, scale in (("ss", "S", thickness), ("sy", "Sy", 1.0)):
        if (one := result.parameters.get(name)) is None:
            continue
        if Flag.UNDETERMINED in one.flags or Flag.AT_BOUND in one.flags or not watched:
            yield f"{total} not determined" + " in the pumped well" * (name == "ss" and not watched)
        else:
            yield f"{total} = {conductivity(scale * one.value, 2)}"


def _by_totals(result: Fit, units: Units, of_k: str) -> tuple[str, str]:
    """Pumping's headline, and the line below. The aquifer's thickness is a doubt of K alone."""
    total, unit = result.derived["transmissivity"], unit_of("transmissivity", units)
    over, said = units.length.show(result.derived["over_thickness"]), ""
    if result.overall and "thickness" not in result.parameters:
        own = Overall.about(total, [a for a in result.overall.budget if a.source != "aquifer"])
        _, least, most = two_digits(*map(unit, (total, own.k_low, own.k_high)))
        said = f"Overall range of T {least} to {most} {unit.name}. "
    totals = [f"T = {conductivity(unit(total), 2)} {unit.name}", *_storages(result)]
    return ", ".join(totals), f"{said}Over {over}, {of_k}"


def answer_of(result: Fit, units: Units) -> Answer:
    """K with its range, or for pumping T and S first; the method; and how the checks went."""
    name = "k" if "k" in result.parameters else next(iter(result.parameters))
    one, unit = result.parameters[name], unit_of(name, units)
    value, low, high = supported(*map(unit, (one.value, one.low, one.high)))
    mean = f", for {pooling(result)}" if result.tests[1:] else ""
    failed = [check.title.lower() for check in result.checks if check.failed]
    made = counted(sum(check.statistic is not None for check in result.checks), "check")
    verdict = f"All {made} passed."
    if failed:
        verdict = f"{len(failed)} of {made} failed: {'; '.join(failed)}."
    kind, ends = "95 % interval", f"{low} to {high} {unit.name}".strip() + mean
    if overall := result.overall:
        value, least, most = two_digits(*map(unit, (one.value, overall.k_low, overall.k_high)))
        kind, ends = "overall range", f"{least} to {most} {unit.name}{mean}"
    headline = f"{symbol(name)} = {value} {unit.name}".strip()
    interval = f"{kind.capitalize()} {ends}"
    if result.case.test.pumped and name == "k":
        headline, interval = _by_totals(result, units, f"{headline} ({kind} {ends})")
    return Answer(
        headline,
        interval,
        joined(" ", filter(None, (with_all_kept(result, units), _how(result)))),
        verdict,
        sound=not failed and not result.warnings,
        others=[
            (DESCRIPTIONS[one.model].label, f"{conductivity(units.k(one.k), 2)} {units.k.name}")
            for one in result.alternatives
        ],
    )
