"""A borehole: from a file to the table of its tests, and from that table to its inversion."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from slugcorr.api.profiles import invert
from slugcorr.app import labels, views
from slugcorr.app.jobs import Job
from slugcorr.app.typed import as_texts, parsed
from slugcorr.app.wells import name_in_drop, reading_in
from slugcorr.app.wording import Faults, field_of, placed
from slugcorr.app.work import BoreholeWork, HoleWork, Work, required
from slugcorr.core.errors import InputError
from slugcorr.core.profile import Measurement, Profile
from slugcorr.inversion.results import Inversion
from slugcorr.io.boreholes import BoreholeFile
from slugcorr.io.case_writing import SIGNS
from slugcorr.io.files import beside, confined
from slugcorr.io.forms.boreholes import rig_of
from slugcorr.io.profiles import read_boreholes
from slugcorr.io.reader import Reading
from slugcorr.io.records import read_record
from slugcorr.io.settings import Settings, unit_cautions, values_of
from slugcorr.io.tabular.profile_cells import BOUNDS
from slugcorr.report.display import Units

READING, COLUMNS = labels.PROFILE["reading"], labels.PROFILE["row"]
FIELDS = labels.PROFILE["rig"] | labels.PROFILE["More about the rig and the ground"]
#: The library's own rig is written into the fields, where it cannot be assumed unseen.
_RIG = {name: FIELDS[name].default for name in ("casing_diameter", "hole_diameter")}


def _in_file(job: Job, work: BoreholeWork, units: Units) -> BoreholeFile:
    path = job.tab.path(work.drop, work.file)
    with confined(job.tab.drop(work.drop)), placed(READING, source=path):
        reading = reading_in(job, work.drop, work.file, parsed(work.fields, READING, units))
        return job.tab.remember((path, "holes", reading), lambda: read_boreholes(path, reading))


def filed_records(job: Job, work: BoreholeWork, units: Units) -> list[Path]:
    """The records that the file names, whether or not the table still does."""
    profiles = _in_file(job, work, units).profiles if work.file else ()
    return [
        Path(test.record.source)
        for one in profiles
        for test in one.tests
        if test.record and test.record.source
    ]


def _within(test: Measurement) -> str | None:
    """What the table calls a test's readings, if they are within the borehole's own file."""
    if test.stages:
        return f"stages from {test.stages[0].place}"
    return test.record.taken if test.record and not test.record.source else None


def _row(job: Job, drop: str, test: Measurement, units: Units) -> dict[str, str]:
    row = as_texts({name: getattr(test, name) for name in COLUMNS if name != "record"}, units)
    if test.k is not None:
        row["k"] = SIGNS[test.bound] + row["k"]
    name = _within(test) or (test.record and name_in_drop(job, drop, test.record.source))
    return row | ({"record": name} if name else {})


def _above_tests(profile: Profile) -> float | None:
    """The file's water table, if the inversion would take it."""
    water = profile.water_table
    return water if water is not None and water < min(t.top for t in profile.tests) else None


def _table(job: Job, drop: str, profile: Profile | None, units: Units) -> HoleWork:
    if profile is None:
        return HoleWork(fields=as_texts(_RIG, units))
    top, bottom = min(t.top for t in profile.tests), max(t.bottom for t in profile.tests)
    strata = [depth for depth in profile.strata if top < depth < bottom]
    ground = {"water_table": _above_tests(profile), "strata": strata or None}
    rows = [_row(job, drop, test, units) for test in profile.tests]
    rig = _RIG | values_of(rig_of(profile, {})[0])
    return HoleWork(fields=as_texts(rig | ground, units), rows=rows)


def _settings(row: Mapping[str, str], units: Units) -> tuple[Settings, str | None]:
    """Those of a row, and the bound that its K may be."""
    k = row.get("k", "").strip()
    bound = BOUNDS.get(k[:1])
    return parsed({**row, "k": k[1:] if bound else k}, COLUMNS, units), bound


def _test(job: Job, work: BoreholeWork, row: Mapping[str, str], units: Units) -> Measurement:
    settings, bound = _settings(row, units)
    values = values_of(settings)
    if values.get("method") == "tube" and "top" in values:
        values.setdefault("bottom", values["top"])
    needed = ("method", "top", "bottom", "record" if "record" in values else "k")
    if missing := [name for name in needed if name not in values]:
        raise Faults({missing[0]: "fill this in, or remove the test."})
    name = values.pop("record", None)
    filed = _in_file(job, work, units).profiles if work.file else ()
    if own := next((a for one in filed for a in one.tests if name and _within(a) == name), None):
        values |= {"record": own.record, "stages": own.stages}
        bound = bound if "k" in values or own.k else own.bound
    elif name and "k" not in values:
        folder, decimal = job.tab.drop(work.drop), work.fields.get("decimal") or None
        try:
            with confined(folder):
                path, reading = beside(folder / "profile", name), Reading(decimal=decimal)
                read = (a.record for one in filed for a in one.tests if a.record)
                known = next((one for one in read if Path(one.source) == path), None)
                values["record"] = known or job.tab.remember(
                    (path, reading), lambda: read_record(path, reading)
                )
        except InputError as error:
            raise Faults({"record": error.message}) from None
    try:
        return Measurement(bound=bound, **values)
    except InputError as error:
        raise Faults({field_of(error, COLUMNS) or "method": error.message}) from None


def _tests(job: Job, work: BoreholeWork, hole: HoleWork, units: Units) -> list[Measurement]:
    tests, faults = [], dict[str, str]()
    for index, row in enumerate(hole.rows):
        if any(text.strip() for name, text in row.items() if name != "method"):
            try:
                tests.append(replace(_test(job, work, row, units), place=f"row {index + 1}"))
            except Faults as found:
                faults |= {f"rows.{index}.{name}": text for name, text in found.by_field.items()}
    if faults:
        raise Faults(faults)
    return tests


def _profile(job: Job, work: BoreholeWork, hole: HoleWork, units: Units) -> Profile:
    """The table's tests, with all that was said in reading the file that they came from."""
    tests, source = _tests(job, work, hole, units), None
    if work.file:
        found = _in_file(job, work, units).boreholes
        source = next((one for one in found if one.name == work.shown), None)
    if source and source.error and not tests:
        raise InputError(source.error)
    assumed = tuple(
        unit_cautions(s for row in hole.rows for s in _settings(row, units)[0].values())
    )
    if source is None or (filed := source.profile) is None:
        return Profile(tuple(tests), "", assumed, work.shown, "typed on the page")
    same = [_row(job, work.drop, test, units) for test in tests] == [
        _row(job, work.drop, test, units) for test in filed.tests
    ]
    return replace(
        filed,
        tests=tuple(tests),
        warnings=(*filed.warnings, *assumed),
        taken=filed.taken if same else f"{filed.taken}; then edited on the page",
        strata=(),  # these and a water table that counts are in the fields, and may be cleared
        water_table=None if _above_tests(filed) is not None else filed.water_table,
    )


def inversion_of(job: Job, work: BoreholeWork, units: Units) -> tuple[Inversion, Settings]:
    """The inversion of the borehole that is shown, and the options of `invert` that gave it."""
    hole = required(work.holes.get(work.shown))
    try:
        options: dict[str, Any] = parsed(hole.fields, FIELDS, units)
    except Faults as faults:
        raise Faults({f"hole.{name}": text for name, text in faults.by_field.items()}) from None
    if missing := [name for name in _RIG if name not in options]:
        raise Faults({f"hole.{name}": "fill this in." for name in missing})
    profile = _profile(job, work, hole, units)
    key = repr((work.drop, work.file, work.fields, work.shown, hole, units))
    job.progress("Inverting")
    with job.tab.analysing, placed(FIELDS, "hole.", profile.source):
        found = job.tab.remember(key, lambda: invert(profile, progress=job.progress, **options))
    assert isinstance(found, Inversion)
    return found, options


def show_borehole(job: Job, work: Work) -> None:
    """Send the table, if the file has not been read into it yet, and then the inversion."""
    own, units = required(work.borehole), work.units
    if not own.holes:
        job.progress("Reading the file")
        found = _in_file(job, own, units).boreholes if own.file else ()
        profiles = {one.name: one.profile for one in found} or {"": None}
        own.holes = {name: _table(job, own.drop, one, units) for name, one in profiles.items()}
        for hole in own.holes.values():  # an example comes with its ground
            hole.fields |= {name: text for name, text in own.fields.items() if name in FIELDS}
        own.shown = max(profiles, key=lambda name: profiles[name] is not None)
        job.send({"tables": own.model_dump(include={"holes", "shown"})})
    if not own.file and not _tests(job, own, required(own.holes.get(own.shown)), units):
        job.send({"needed": []})
        return
    result = inversion_of(job, own, units)[0]
    document = views.described(result, units)
    job.progress("Drawing")
    html = {
        "answer": views.part("answer", document),
        "read": views.part("read", result.profile.taken, []),
        "figures": views.figures(document.plots),
        "details": views.part("details", document),
    }
    job.send({"result": document.answer.headline, "html": html})
