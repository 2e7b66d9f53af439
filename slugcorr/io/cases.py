"""Case files: TOML, checked against `schema` and turned into a Case or a Plan."""

import math
import re
import tomllib
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from slugcorr.core.case import Case, Observation, Pumping, Slug
from slugcorr.core.errors import InputError, located, require_choice, require_positive
from slugcorr.core.formation import Formation, Layer, Skin, require_few_layers, uniform_ground
from slugcorr.core.observation import Adjustment
from slugcorr.core.plan import Plan, Programme, WellSearch
from slugcorr.core.report import ReportSettings
from slugcorr.core.settings import AUTO, FitSettings
from slugcorr.core.stress import MAX_TIMES
from slugcorr.core.version import require_known_format
from slugcorr.core.well import Well
from slugcorr.fitting.models.registry import get_model
from slugcorr.io import schema
from slugcorr.io.files import MEGABYTE, PathLike, beside, decode, read_bytes
from slugcorr.io.reader import Reading
from slugcorr.io.records import read_record
from slugcorr.io.units import assumption, everyday_factor

LARGEST_CASE = 5 * MEGABYTE
READINGS_PER_DECADE = 10  # from 1 s, for a duration without an interval
_OPTIMIZERS = ("lm", "sa", "ga", "sce")
_READING = tuple(
    item.name for item in fields(Reading) if item.name in schema.ObservationKeys.model_fields
)


def is_case_file(path: PathLike) -> bool:
    """Whether a file is a case and not a record: by its name, or a [well] table in it."""
    path = Path(path)
    if path.suffix.lower() == ".toml":
        return True
    try:
        return bool(re.search(r"(?im)^\s*\[well\]", decode(read_bytes(path, LARGEST_CASE))[0]))
    except InputError:
        return False


def _parse(path: Path) -> tuple[dict[str, Any], list[str]]:
    text, code_page = decode(read_bytes(path, LARGEST_CASE))
    text = re.sub(r"(?m)^```\w*$", "", text.replace("\xa0", " "))  # as pasted from a web page
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1].strip()[:80] if number else ""
        fix = 'Text and units go in straight quotes, as in "90 mm"; decimals take a point.'
        fix = "Write paths with / between folders." if "\\" in line else fix
        raise InputError(f"it is not valid TOML: {error}: {line}. {fix}") from None
    require_known_format(document.get("format", 1))
    return document, [f"{path.name} is not UTF-8, and is read as {code_page}."] if code_page else []


def _well(keys: dict[str, Any]) -> Well:
    with located("well"):
        keys = {"bottom": keys.get("top")} | keys if keys.get("kind") == "tube" else keys
        for name in ("kind", "top", "bottom"):
            if keys.get(name) is None:
                raise InputError(f"{name} is missing. Add it.")
        return Well(**keys)


def _times(keys: dict[str, Any]) -> tuple[float, ...] | None:
    duration, interval = keys.get("duration"), keys.get("interval")
    require_positive("duration", duration)
    require_positive("interval", interval)
    if "times" in keys and (duration or interval):
        raise InputError("give times, or a duration, but not both.")
    if duration is None:
        if interval is not None:
            raise InputError("interval needs a duration. Add one.")
        return keys.get("times")
    if interval is None:
        first = min(1.0, duration / 100)
        count = round(READINGS_PER_DECADE * math.log10(duration / first)) + 1
        return tuple(np.geomspace(first, duration, count).tolist())
    if not 1 <= duration / interval <= MAX_TIMES:
        raise InputError(f"duration over interval must be from 1 to {MAX_TIMES} readings.")
    return tuple((interval * np.arange(1, int(duration / interval + 1e-9) + 1)).tolist())


def _test(keys: dict[str, Any]) -> Slug | Pumping:
    with located("test"):
        kind = keys.get("kind", "pumping" if keys.keys() & {"rate", "rates"} else "slug")
        require_choice("kind of test", kind, ("slug", "pumping"))
        for name in ("rate", "rates", "stop") if kind == "slug" else ("h0", "volume"):
            if name in keys:
                raise InputError(f"a {kind} test has no {name}. Remove it, or change kind.")
        if kind == "pumping":
            if "rate" not in keys and not keys.get("rates"):
                raise InputError('a pumping test needs its rate, as in "2500 m^3/day".')
            return Pumping(
                keys.get("rate", 0.0), _times(keys), keys.get("rates", ()), keys.get("stop")
            )
        if "volume" in keys and "h0" in keys:
            raise InputError("give h0 or the slug's volume, but not both.")
        return Slug(keys.get("h0"), _times(keys), keys.get("volume"))


def _formation(keys: schema.FormationKeys, well: Well, boundary: str) -> Formation:
    """From its layers; or else uniform ground, between whichever depths are given."""
    uniform = keys.given("layers", "top_boundary", "radius")
    if keys.layers is None:
        with located("formation"):
            if keys.top_boundary is not None:
                raise InputError("top_boundary needs layers. Add them, or give water_table.")
            return replace(uniform_ground(well, boundary, **uniform), radius=keys.radius)
    if uniform:
        raise InputError(f"formation: {min(uniform)} is for ground without layers. Remove one.")
    require_few_layers(len(keys.layers))
    layers = []
    for number, layer in enumerate(keys.layers, start=1):
        with located(f"formation.layers[{number}]"):
            layers.append(Layer(**layer.given()))
    with located("formation"):
        return Formation(tuple(layers), **keys.given("layers"))


def _observations(
    listed: list[schema.ObservationKeys], path: Path | None
) -> tuple[Observation, ...]:
    """With the records that they name, if the `path` of the case file is given."""
    places = []
    for number, keys in enumerate(listed, start=1):
        with located(f"observations[{number}]"):
            given, record = keys.given("file", *_READING), None
            if path is not None and keys.file is not None:
                reading = Reading(**{name: getattr(keys, name) for name in _READING})
                record = read_record(beside(path, keys.file), reading)
            given["adjustments"] = [Adjustment(**one.given()) for one in keys.adjustments or ()]
            given.setdefault("name", "well" if keys.distance is None else f"observation {number}")
            places.append(Observation(record=record, **given))
    return tuple(places)


def _bare_number_cautions(document: dict[str, Any], case: Case) -> list[str]:
    """A bare start or static is in SI, which surprises beside a record in other units."""
    warnings = []
    for raw, place in zip(document.get("observations", []), case.observations, strict=False):
        for key, kind, si in (("start", "time", "s"), ("static", "head", "m")):
            unit = getattr(place.record, f"{kind}_unit", si)
            if type(raw.get(key)) in (int, float) and raw[key] and everyday_factor(unit, kind) != 1:
                warnings.append(
                    f"'{place.name}': {key} = {raw[key]:g} is taken in {si}, though the record is "
                    f'in {unit}. For the record\'s unit write "{raw[key]:g} {unit}".'
                )
    return warnings


def build_case(keys: schema.CaseKeys, path: Path, records: bool) -> Case:
    """The case that checked keys describe."""
    with located("skin"):
        skin = Skin(**keys.skin.given()) if keys.skin else None
    with located("fit"):
        fit = keys.fit.given("bounds") if keys.fit else {}
        optimizers = {name: fit.pop(name) for name in _OPTIMIZERS if name in fit}
        bounds = keys.fit.bounds.given() if keys.fit and keys.fit.bounds else {}
        settings = FitSettings(bounds=bounds, optimizers=optimizers, **fit)
    well = _well(keys.well.given())
    test = _test(keys.test.given() if keys.test else {})
    formation = _formation(keys.formation or schema.FormationKeys(), well, test.water_table)
    places = _observations(keys.observations or [], path if records else None)
    if formation.unknown and settings.model and settings.model != AUTO:
        get_model(settings.model).require_ground(formation)
    report = ReportSettings(**keys.report.given()) if keys.report else ReportSettings()
    return Case(well, formation, test, skin, places, settings, source=str(path), report=report)


def _assumed_units(value: object, key: str = "") -> list[str]:
    """What was assumed about each unit, such as a darcy or a gallon, anywhere in a document."""
    if isinstance(value, dict):
        return [text for name, item in value.items() for text in _assumed_units(item, name)]
    if isinstance(value, list):
        return [text for item in value for text in _assumed_units(item, key)]
    if not isinstance(value, str) or key in ("name", "file", *schema.ReportKeys.model_fields):
        return []
    return list(filter(None, [assumption(value.lstrip("+-0123456789.,eE "))]))


def read_case(path: PathLike, records: bool = True) -> Case:
    """Read a case file: a well, its ground and its test.

    Parameters
    ----------
    path
        Of the file, which is in TOML.
    records
        Whether to read the records that it names, too. The default is True.

    Returns
    -------
    Case
        In SI, for `fit` or `simulate`.

    Examples
    --------
    >>> import tempfile
    >>> from slugcorr import copy_example
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = copy_example("logger", folder)
    ...     read_case(f"{folder}/case.toml").well.casing_diameter
    0.05
    """
    path = Path(path)
    with located(str(path)):
        document, warnings = _parse(path)
        case = build_case(schema.validate(document), path, records)
        assumed = (*_bare_number_cautions(document, case), *_assumed_units(document))
        return replace(case, warnings=(*warnings, *assumed))


def _option(base: schema.CaseKeys, case: Case, keys: schema.OptionKeys) -> Case:
    changes = keys.well.given() if keys.well else {}
    shrinks = changes.get("kind") == "tube" and "bottom" not in changes
    well = _well(base.well.given(*["bottom"] * shrinks) | changes)
    test, changes = base.test.given() if base.test else {}, keys.test.given() if keys.test else {}
    rivals = {
        "h0": ["volume", "rate"],
        "volume": ["h0", "rate"],
        "rate": ["h0", "volume", "kind", "rates"],
    }
    rivals |= {"rates": ["h0", "volume", "kind", "rate"]}
    rivals |= {"times": ["duration", "interval"], "duration": ["times"], "interval": ["times"]}
    replaced = {rival for name in changes for rival in rivals.get(name, [])}
    test = {name: value for name, value in test.items() if name not in replaced} | changes
    places = (
        case.observations if keys.observations is None else _observations(keys.observations, None)
    )
    return replace(case, well=well, test=_test(test), observations=places)


def read_plan(path: PathLike) -> Plan:
    """Read a case file together with its [design] table.

    Parameters
    ----------
    path
        Of the file, which is in TOML.

    Returns
    -------
    Plan
        In SI, for `design`.

    Examples
    --------
    >>> import tempfile
    >>> from slugcorr import copy_example
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = copy_example("design-programme", folder)
    ...     read_plan(f"{folder}/case.toml").programme.lengths
    (0.5, 1.0, 2.0)
    """
    path = Path(path)
    with located(str(path)):
        document, warnings = _parse(path)
        keys = schema.validate(document)
        case = replace(build_case(keys, path, records=False), warnings=tuple(warnings))
        design, options = keys.design or schema.DesignKeys(), {}
        for option in design.options or []:
            with located(f"option '{option.name}'"):
                if option.name in options:
                    raise InputError("another option has this name. Give each its own.")
                options[option.name] = _option(keys, case, option)
        with located("design"):
            return Plan(
                case,
                options,
                search=WellSearch(**design.search.given()) if design.search else None,
                programme=Programme(**design.programme.given()) if design.programme else None,
                **design.given("options", "search", "programme"),
            )
