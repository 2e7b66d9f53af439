"""The documents of `extract` and `fit`."""

from collections import Counter
from functools import partial

from slugcorr.extraction.extract import Extraction
from slugcorr.fitting.models.registry import get_model
from slugcorr.fitting.results import Fit
from slugcorr.model.parameters import QUANTITIES
from slugcorr.model.record import Record
from slugcorr.model.result import Row, plain
from slugcorr.report.document import Document, Facts, Listing, Plot, number
from slugcorr.report.figures import logs, records
from slugcorr.report.inputs import case_facts, case_listings

MOST_DESCRIBED = 5  # records; the printed report lists all observation wells
_UNITS = {name: row.unit for name, row in QUANTITIES.items()}


def _with_units(values: dict[str, float]) -> str:
    return ", ".join(f"{n} {number(v, 4)} {_UNITS.get(n, '')}".strip() for n, v in values.items())


def _moment(stamp: str | float) -> str:
    return stamp.replace("T", " ")[:-2] if isinstance(stamp, str) else f"{stamp:.2f} s"


def _record_rows(record: Record) -> list[Row]:
    pairs = zip(record.times.round(6).tolist(), record.heads.round(7).tolist(), strict=True)
    return [{"time (s)": time, "displacement (m)": head} for time, head in pairs]


def _log_plots(extraction: Extraction) -> list[Plot]:
    whole = Plot("log", "The log, with what was kept and cut.", partial(logs.overview, extraction))
    caption = "The opening of each test: the splash is cut, and the clock restarts after it."
    openings = Plot("openings", caption, partial(logs.openings, extraction))
    return [whole, openings] if extraction.tests else [whole]


def extraction_document(result: Extraction) -> Document:
    """The tests found in a log."""
    rows = [
        (
            str(index),
            _moment(test.start),
            f"{result.log.times[test.span.restart] - result.log.times[test.span.start]:.2f}",
            test.direction,
            f"{test.static:.4f}",
            f"{test.h0:.4f}",
            f"{test.record.times[-1]:.0f}",
            f"{test.recovery:.0%}",
            ", ".join(test.flags),
        )
        for index, test in enumerate(result.tests, start=1)
    ]
    headings = ("Test", "Start", "Splash (s)", "Direction", "Static (m)", "H0 (m)", "Length (s)",
                "Recovered", "Flags")  # fmt: skip
    findings = [
        (
            "Readings",
            f"{result.readings}; first {result.first_level:.4f} m; noise {result.noise:.2g} m",
        ),
        *(("In air", f"{_moment(first)} to {_moment(last)}") for first, last in result.in_air),
        ("Tests", str(len(rows)) if rows else "no slug test found"),
    ]
    files = {f"test-{i}": partial(_record_rows, t.record) for i, t in enumerate(result.tests, 1)}
    return Document(
        "Slug tests in a log",
        "A test is a sudden jump from which the level returns towards static. Its clock and H0 "
        "restart after the opening splash: the translation method of Pandit and Miner (1986).",
        [("Log", result.log.source), ("Read as", result.log.taken)],
        [result.log.source],
        findings,
        [Listing("Tests", headings, rows, words=(3, 8))] if rows else [],
        _log_plots(result),
        {"tests": result.rows, **files},
    )


def _curve_rows(result: Fit) -> list[Row]:
    return [
        {
            "record": record.name,
            "time": record.times[i],
            "observed": record.observed[i],
            "predicted": record.predicted[i],
            "fitted": bool(record.used[i]) and not record.held_out,
            **{f"sensitivity_{name}": curve[i] for name, curve in record.sensitivities.items()},
        }
        for record in result.records
        for i in range(record.times.size)
    ]


def _fit_listings(result: Fit) -> list[Listing]:
    names = list(result.parameters)
    rows = [
        (
            name,
            _UNITS[name],
            *(number(v, 4) for v in (one.value, one.low, one.high)),
            ", ".join(one.flags),
        )
        for name, one in result.parameters.items()
    ]
    title = "Geometric means of the tests" if len(result.tests) > 1 else "Parameters"
    headings = ("Parameter", "Unit", "Value", "95 % from", "to", "Flags")
    listings = [Listing(title, headings, rows, words=(0, 1, 5))]
    if result.tests:
        each = [
            (
                str(test.number),
                _moment(test.start),
                test.direction,
                f"{test.static:.3f}",
                f"{test.h0:.3f}",
                *(number(test.parameters[name].value) for name in names),
                number(test.see, 2),
            )
            for test in result.tests
        ]
        own = ("Test", "Start", "Direction", "Static (m)", "H0 (m)", *names, "SEE (m)")
        listings.append(Listing("Each test", own, each, words=(2,)))
    if result.alternatives:
        others = [(a.model, number(a.k), number(a.see, 2), a.caution) for a in result.alternatives]
        of_others = ("Method", "K (m/s)", "SEE (m)", "Caution")
        listings.append(Listing("Conventional methods", of_others, others, words=(0, 3)))
    checks = [(c.title, c.verdict, c.finding.replace("\n", " ")) for c in result.checks]
    listings.append(Listing("Checks", ("Check", "Verdict", "Finding"), checks, (0, 1, 2), False))
    scores = [
        (
            r.name,
            "held out" if r.held_out else "fitted",
            str(r.readings),
            number(r.rms),
            number(r.mean_error),
        )
        for r in result.records
    ]
    of_records = ("Record", "Use", "Readings", "rms (m)", "Mean error (m)")
    several = len(scores) > max(len(result.tests), 1)
    listings.append(Listing("Records", of_records, scores, words=(0, 1), in_terminal=several))
    if len(result.comparison) > max(len(result.tests), 1):
        runs = [
            (
                run.optimizer,
                str(run.seed),
                *(number(run.parameters[name], 4) for name in names),
                number(run.misfit, 4),
                str(run.evaluations),
                number(run.seconds, 2),
            )
            for run in result.comparison
        ]
        if len(runs) > len(result.geometric_means):
            runs += [
                (optimizer, "mean", *(number(means[name], 4) for name in names), "", "", "")
                for optimizer, means in result.geometric_means.items()
            ]
        of_runs = ("Optimizer", "Seed", *names, "Misfit", "Evaluations", "Seconds")
        listings.append(Listing("Searches (means are geometric)", of_runs, runs))
    return listings + case_listings(result.case)


def _fit_inputs(result: Fit) -> Facts:
    settings = result.case.fit
    facts = [*case_facts(result.case), ("Model", f"{result.model}: {result.citation}")]
    facts.append(("Why", result.choice))
    facts += [("Fixed", _with_units(dict(result.fixed)))] * bool(result.fixed)
    for name, window in (("Times (s)", settings.time_window), ("H/H0", settings.head_window)):
        facts += [(name, f"{window[0]:g} to {window[1]:g}")] if window else []
    for place in result.case.observations[:MOST_DESCRIBED]:
        told: Row = {
            "distance (m)": place.distance,
            "static (m)": place.static,
            "start": place.start,
        }
        cuts = {"restart": place.restart, "splash (s)": place.splash, "end": place.end}
        told |= {name: " and ".join(map(str, plain(each))) for name, each in cuts.items() if each}
        if text := ", ".join(f"{name} {plain(v)}" for name, v in told.items() if v is not None):
            facts.append(("Record", f"{place.name}: {text}"))
    for place in result.case.observations:
        if place.leave_out:
            facts.append(("Tests left out", ", ".join(f"{number:g}" for number in place.leave_out)))
        for change in place.adjustments:
            told = {name: v for name, v in plain(change).items() if v is not None}
            facts.append(("Adjusted", ", ".join(f"{name} {v}" for name, v in told.items())))
    if not result.tests and result.records[0].h0:
        facts.append(("H0", f"{result.records[0].h0:.4g} m"))
    taken: dict[str, list[str]] = {}
    for place in result.case.observations:
        if place.record and place.record.taken:
            taken.setdefault(place.record.taken, []).append(place.name)
    return facts + [("Read as", f"{text} ({', '.join(names)})") for text, names in taken.items()]


def fit_document(result: Fit) -> Document:
    """The parameters, the quality of the fit, and any repeats."""
    findings = [("Derived", _with_units(dict(result.derived)))] * bool(result.derived)
    if result.spread:
        factors = ", ".join(f"{name} x{factor:.2f}" for name, factor in result.spread.items())
        findings.append(("Spread of the tests", factors))
    verdicts = Counter(check.verdict for check in result.checks)
    findings.append(("Checks", ", ".join(f"{n} {verdict}" for verdict, n in verdicts.items())))
    findings += [("Note", note) for note in result.notes]
    findings += [
        ("Errors", f"SEE {number(result.see)} m, mean error {number(result.mean_error)} m"),
        (
            "Search",
            f"{result.optimizer}, {result.evaluations} evaluations, {number(result.seconds, 2)} s",
        ),
    ]
    caption = "The readings and the model. Open symbols are not fitted."
    plots = [
        Plot("fit", caption, partial(records.fit, result)),
        Plot(
            "sensitivities",
            "Normalised sensitivities, p dh/dp. Curves of one shape cannot be told apart.",
            partial(records.sensitivities, result),
        ),
    ]
    if len(result.tests) > 1:
        caption = "The tests, normalised. Sound repeats lie on one curve."
        plots.insert(1, Plot("repeats", caption, partial(records.repeats, result)))
        caption = "Each test against log time."
        plots.insert(1, Plot("log-time", caption, partial(records.against_log_time, result)))
    sources = [place.record.source for place in result.case.observations if place.record]
    bounds = "; ".join(f"{n} {number(a)} to {number(b)}" for n, (a, b) in result.bounds.items())
    return Document(
        "Fit of head records",
        f"{get_model(result.model).title}: {result.citation}. The estimates minimise the "
        "unweighted sum of squared errors in head, or in ln H for a straight-line method. The 95 % "
        "intervals follow the misfit, and allow for correlated residuals. That of a slug test's K "
        "also allows for the static level, and for what a failed check says K may be. They take "
        f"the model and the dimensions of the well as exact. Bounds, in SI: {bounds}.",
        _fit_inputs(result),
        [result.case.source, *sources],
        findings,
        _fit_listings(result),
        plots + (_log_plots(result.extraction) if result.extraction else []),
        {
            "parameters": result.rows,
            "curves": partial(_curve_rows, result),
            "checks": partial(plain, result.checks),
        },
    )
