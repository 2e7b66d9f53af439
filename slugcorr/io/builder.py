"""The one builder: from settings and readings to a case, whichever face they came in by.

Settings are held in the shape of a case file: a table of them for each section, with lists of
tables for the layers and the observations.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from slugcorr.core.case import Case
from slugcorr.core.errors import (
    InputError,
    located,
    refusal,
    require_compatible,
    require_positive,
    telling_causes,
)
from slugcorr.core.formation import Formation, Layer, Skin, require_few_layers, uniform_ground
from slugcorr.core.interpretation import Detail
from slugcorr.core.messages import Mention, Warnings
from slugcorr.core.observation import Adjustment, Observation
from slugcorr.core.option import Setting
from slugcorr.core.options import (
    AUTO,
    OPTIONS,
    SECTIONS,
    FormationOptions,
    ReadingOptions,
    StressOptions,
)
from slugcorr.core.record import Record
from slugcorr.core.settings import FitSettings
from slugcorr.core.stress import MAX_TIMES, TESTS
from slugcorr.core.well import Well
from slugcorr.io.datums import (
    below_ground,
    common_datum,
    require_own_casing,
    static_on,
    unnamed_dips,
)
from slugcorr.io.files import beside
from slugcorr.io.forms.merging import as_depths, details_of, stated_by
from slugcorr.io.forms.missing import require_enough
from slugcorr.io.forms.pumping import pumping_for
from slugcorr.io.reader import Reading
from slugcorr.io.records import as_record, read_barometer
from slugcorr.io.schema import ADJUSTMENT, FILE, OPTIMIZERS, read_keys
from slugcorr.io.settings import (
    Settings,
    bare_lengths,
    read_setting,
    report_of,
    unit_cautions,
    values_of,
)
from slugcorr.io.units import everyday_factor, is_pressure

Sections = dict[str, Any]
READINGS_PER_DECADE = 10  # from 1 s, for a duration without an interval
_KEYS = {kind: {one.name for one in fields(test)} for kind, test in TESTS.items()}
_OF_PLACE = {name for name, one in OPTIONS.items() if one.section == "observations"}


def in_sections(settings: Settings) -> Sections:
    """Each setting in its table. Those of a record make the one observation."""
    sections: Sections = {}
    for name, one in settings.items():
        sections.setdefault(one.option.section, {})[name] = one
    return {name: [t] if name == "observations" else t for name, t in sections.items() if name}


def with_record(sections: Sections, record: Any, adjustments: Sequence[Any] = ()) -> Sections:
    """The sections of one record's case. An adjustment is an Adjustment, or a table of settings."""
    (place,) = sections.get("observations") or [{}]
    own: dict[str, Any] = {
        "name": read_setting(OPTIONS["well"], "observation" if "distance" in place else "well", ""),
        "file": read_setting(FILE, record, ""),
    }
    if changes := [asdict(one) if isinstance(one, Adjustment) else one for one in adjustments]:
        own["adjustments"] = [read_keys(one, ADJUSTMENT, "Python") for one in changes]
    return sections | {"observations": [own | place]}


def settings_in(part: Any) -> Iterator[Setting]:
    """Every setting in some sections."""
    if isinstance(part, Setting):
        yield part
    else:
        for inner in part.values() if isinstance(part, dict) else part:
            yield from settings_in(inner)


def overlay(earlier: Sections, later: Sections) -> Sections:
    """The later settings win, and displace any earlier ones that they exclude."""
    given = [
        a for a in settings_in(later) if a.option.default is None or a.value != a.option.default
    ]
    names = {one.option.name for one in given}
    excluded = {name for one in given for name in one.option.excludes.split()}
    # A kind of test that was stated belongs with the keys that went with it.
    if names & StressOptions.__annotations__.keys():
        test = {name: one for name, one in earlier.get("test", {}).items() if name != "kind"}
        earlier = {**earlier, "test": test}

    def kept(name: str, one: Any) -> bool:
        rivals = one.option.excludes.split() if isinstance(one, Setting) else ()
        return name not in excluded and names.isdisjoint(rivals)

    def merged(old: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
        return {name: one for name, one in old.items() if kept(name, one)} | dict(new)

    places, changes = earlier.get("observations", []), later.get("observations", [])
    if changes and places[1:]:
        fault = "{} could be for any of its {} observations. Put it in the case file."
        raise refusal(fault, Mention(next(iter(changes[0]))), len(places))
    tables = [name for name in earlier | later if name != "observations"]
    sections = {n: merged(earlier.get(n, {}), later.get(n, {})) for n in tables}
    places = [merged(next(iter(places), {}), changes[0])] if changes else places
    return sections | {"observations": places}


def build_well(settings: Settings, warnings: Warnings) -> Well:
    """An opening with no length is a tube, and any other is by default a screen."""
    given = values_of(settings)
    if not given.keys() & {"bottom", "kind"}:
        warnings.add("tube-assumed", "No {--bottom} is given, so the well is taken to be a tube.")
    tube = given.setdefault("bottom", given["top"]) == given["top"]
    return Well(given.pop("kind", "tube" if tube else "screen"), **given)


def _times(given: dict[str, Any]) -> tuple[float, ...] | None:
    """When a test is read. The keys that say so are taken out of `given`."""
    times, duration, interval = (given.pop(n, None) for n in ("times", "duration", "interval"))
    require_positive("duration", duration)
    require_positive("interval", interval)
    if times is not None and (duration or interval):
        raise InputError("give times, or a duration, but not both.")
    if duration is None:
        if interval is not None:
            raise InputError("interval needs a duration. Add one.")
        return times
    if interval is None:
        first = min(1.0, duration / 100)
        count = round(READINGS_PER_DECADE * math.log10(duration / first)) + 1
        return tuple(np.geomspace(first, duration, count).tolist())
    if not 1 <= duration / interval <= MAX_TIMES:
        raise InputError(f"duration over interval must be from 1 to {MAX_TIMES} readings.")
    return tuple((interval * np.arange(1, int(duration / interval + 1e-9) + 1)).tolist())


def _kind(settings: Settings) -> str:
    """The kind of test that is stated, or else the first that has one of the settings."""
    given = settings.keys() & StressOptions.__annotations__
    if "kind" in settings:
        return str(settings["kind"].value)
    return next(kind for kind in TESTS if _KEYS[kind] & given or not given)


def _test(settings: Settings, well: Well) -> Any:
    given, kind = values_of(settings), _kind(settings)
    given.pop("kind", None)
    times = _times(given)
    if given.get("rates") and given.get("rate") == given["rates"][0][1]:
        del given["rate"]  # it only repeats the first step
    for name in given.keys() & {"h0", "head"}:
        given[name] *= well.height(any(map(is_pressure, settings[name].units)))
    require_compatible(given)
    for name in given.keys() - _KEYS[kind]:
        raise refusal("a {} test has no {}. Remove it, or change kind.", kind, Mention(name))
    return TESTS[kind](times=times, **given)


def _formation(table: dict[str, Any], well: Well, boundary: str) -> Formation:
    """From its layers; or else uniform ground, between whichever depths are given."""
    uniform, layers = values_of(table, FormationOptions), []
    others = {name: value for name, value in values_of(table).items() if name not in uniform}
    if "layers" not in table:
        if "top_boundary" in others:
            raise refusal("top_boundary needs layers. Add them, or give {--water-table}.")
        require_compatible(uniform)
        return replace(uniform_ground(well, boundary, **uniform), **others)
    for name in uniform:
        raise refusal("{} is for ground without layers. Remove it, or the layers.", Mention(name))
    require_few_layers(len(table["layers"]))
    for number, layer in enumerate(table["layers"], start=1):
        with located(f"formation.layers[{number}]"):
            layers.append(Layer(**values_of(layer)))
    return Formation(tuple(layers), **others)


def _observation(
    table: dict[str, Any],
    number: int,
    record: Record | None,
    barometer: Record | None,
    stick_up: float | None,
) -> Observation:
    """`stick_up` is that of the tested well."""
    require_own_casing(table, stick_up)

    def values(settings: dict[str, Any], kind: type) -> dict[str, Any]:
        own = values_of(settings, kind)
        if record and "static" in own:
            known = None if "distance" in table else stick_up
            own["static"] = static_on(record, settings["static"], known)
        return own

    given = values(table, Observation)
    given["barometer"] = barometer
    given.setdefault("name", f"observation {number}" if "distance" in given else "well")
    changes = [Adjustment(**values(one, Adjustment)) for one in table.get("adjustments", ())]
    return Observation(record=record, adjustments=changes, **given)


def _warn_of_bare_numbers(table: dict[str, Any], record: Record, warnings: Warnings) -> None:
    """A bare start or static is in SI. Say so, if it would suit the record in that one's unit."""
    template = '{0} has no unit, so it is in SI. For the unit of the record, write "{1:g} {2}".'
    time, head = (record.time_unit, record.times), (record.head_unit, record.heads)
    for name, (unit, readings) in ("start", time), ("static", head):
        if (one := table.get(name)) and "" in one.units:
            size = everyday_factor(unit, one.option.dimension) or 1
            if size != 1 and np.abs(readings - size * one.value).min() <= 2 * np.ptp(readings):
                warnings.add("bare-number", template, Mention(name), one.value, unit)


def build_case(
    sections: Sections, path: Path | None = None, records: bool = True, row: Sequence[Detail] = ()
) -> Case:
    """The case that the sections describe. `path` is that of their case file, if they have one.

    It holds only what the user and their files said: a stand-in for what they did not is made by
    the fit. `row` has what a site's sheet states of the well, beyond its settings.
    """
    every = tuple(settings_in(sections))
    try:
        read = _records(sections, path, records)
        sections, warnings = _with_stated(sections, read, row)
        every = tuple(settings_in(sections))
        case = _case(sections, path, read, warnings)
    except InputError as error:
        if (bare := bare_lengths(every)) and {*bare.settings} & {*error.message.settings}:
            raise InputError(error.message + " " + bare, error.setting) from None
        raise
    units = [one.record.head_unit for one in case.observations if one.record]
    return replace(case, warnings=(*unit_cautions(every, units), *case.warnings), settings=every)


def _data(file: Setting, path: Path | None) -> Any:
    """What a setting names. A case file's own names are of files beside it."""
    return beside(path, str(file.value)) if path and file.source == path.name else file.value


def _place(path: Path | None, number: int) -> str:
    return f"observations[{number}]" if path else ""


def _reading(table: dict[str, Any], path: Path | None) -> Reading:
    template = {"template": _data(table["template"], path)} if "template" in table else {}
    return Reading(**values_of(table, ReadingOptions) | template)


def _records(sections: Sections, path: Path | None, wanted: bool) -> list[Record | None]:
    """That of each observation, if it names one and they are `wanted`."""
    found: list[Record | None] = []
    for number, table in enumerate(sections.get("observations", []), start=1):
        own = "distance" not in table
        sought = TESTS[_kind(sections.get("test", {}))].sought if own else None
        with located(_place(path, number)):
            data = _data(table["file"], path) if wanted and "file" in table else None
            found.append(None if data is None else as_record(data, _reading(table, path), sought))
    return found


def _with_stated(
    sections: Sections, records: list[Record | None], row: Sequence[Detail]
) -> tuple[Sections, Warnings]:
    """The sections over what their files state, if that is enough for a case.

    Each record speaks for its own observation. Only the first, if it is the only one or is the
    tested well's, speaks for the well and the test too.
    """
    tables, warnings = [dict(one) for one in sections.get("observations", [])], Warnings()
    parts = {name: dict(sections.get(name, {})) for name in SECTIONS if name != "observations"}
    kind = parts["test"].get("kind")
    given = {
        n: one for part in parts.values() for n, one in part.items() if isinstance(one, Setting)
    }
    given = {n: one for n, one in given.items() if one is not kind} | parts["well"]
    closed = {"formation"} if "layers" in parts["formation"] else set()
    closed |= {"test"} if kind and not TESTS[kind.value].pumped else set()
    added: Settings = {}
    for number, (table, record) in enumerate(zip(tables, records, strict=True)):
        leads = not number and not (tables[1:] and "distance" in table)
        own = {name: one for name, one in table.items() if name in _OF_PLACE}
        open_to = SECTIONS.keys() - closed if leads else {"observations"}
        stated, told = stated_by(record, added | given | own, row, open_to)
        warnings += told
        if record and "quantity" in stated:
            records[number] = as_depths(record)
        for name, one in stated.items():
            parts.get(one.option.section, table)[name] = added[name] = one
        added = {name: one for name, one in added.items() if name not in _OF_PLACE}
    first, place = next(iter(records), None), next(iter(tables), {})
    given |= {name: one for name, one in place.items() if name in _OF_PLACE}
    pumped = TESTS[kind.value].pumped if kind else pumping_for(given) == {True}
    with telling_causes(warnings):
        require_enough(given, added, first, details_of(first), row, pumped)
    filled = {name: part for name, part in parts.items() if part}
    return sections | filled | {"observations": tables}, warnings


def _case(
    sections: Sections, path: Path | None, records: Sequence[Record | None], warnings: Warnings
) -> Case:
    stick_up = values_of(sections.get("well", {})).get("stick_up")
    datum = common_datum(settings_in(sections), stick_up)
    sections = below_ground(sections, stick_up or 0.0)
    how, tables = sections.get("fit", {}), sections.get("observations", [])
    well = build_well(sections.get("well", {}), warnings)
    test = _test(sections.get("test", {}), well)
    if path is None:  # only a case file, which can be simulated, gives the direction by a sign
        require_positive("volume", test.volume)
    ground = _formation(sections.get("formation", {}), well, test.water_table)
    optimizers = {name: values_of(how[name]) for name in OPTIMIZERS if name in how}
    fit = FitSettings(
        bounds=values_of(how.get("bounds", {})), optimizers=optimizers, **values_of(how)
    )
    if fit.model and fit.model != AUTO:
        from slugcorr.fitting.models.registry import get_model  # which loads SciPy

        get_model(fit.model, test.kind).require_ground(ground)
    with located("skin"):
        skin = Skin(**values_of(sections["skin"])) if "skin" in sections else None
    places, source = [], str(path or "")
    for number, (table, record) in enumerate(zip(tables, records, strict=True), start=1):
        with located(_place(path, number)):
            barometer = None
            if record:
                if "barometer" in table:
                    with located(Mention("barometer")):
                        air = _data(table["barometer"], path)
                        barometer = read_barometer(air, _reading(table, path))
                _warn_of_bare_numbers(table, record, warnings)
                warnings += unnamed_dips(table, record, stick_up)
                source = source or record.source
            places.append(_observation(table, number, record, barometer, stick_up))
    report = report_of(sections.get("report", {}))
    parts = well, ground, test, skin, tuple(places), fit
    return Case(*parts, source, tuple(warnings), report, datum=datum)
