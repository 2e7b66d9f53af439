"""Where each option stands on the page. One that is not placed here goes with its section."""

from dataclasses import replace

from slugcorr.core.option import Option
from slugcorr.core.options import OPENINGS, FitOptions, InvertOptions, ReadingOptions, options_of

Fields = dict[str, Option]
_FIT, _INVERT = options_of(FitOptions), options_of(InvertOptions)


def _named(**options: Option) -> Fields:
    return {name: replace(option, name=name) for name, option in options.items()}


def _picked(options: Fields, names: str) -> Fields:
    return {name: options[name] for name in names.split()}


#: Each window has two fields, with the end that is taken where one is left empty.
WINDOWS = {
    "time_window": {"time_from": 0.0, "time_to": 1e9},
    "head_window": {"head_low": 0.0, "head_high": 1.5},
}
REPORT = _picked(_FIT, "k_unit length_unit project client operator")
WELL = {
    "size": _picked(_FIT, "top bottom casing_diameter hole_diameter"),
    "ground": _picked(_FIT, "water_table aquifer_top aquifer_base"),
    "method": _picked(_FIT, "model"),
    "window": _named(
        time_from=Option("time", "Fit from"),
        time_to=Option("time", "Fit until"),
        head_low=Option("number", "Lowest H/H₀"),
        head_high=Option("number", "Highest H/H₀"),
    ),
    "reading": options_of(ReadingOptions),
}
_PLACED = {"leave_out", "reason", *WINDOWS, *REPORT}
_PLACED |= {name for part in WELL.values() for name in part}
_MORE = {"well": ("well", "report"), "test": ("test", "observations"), "fit": ("formation", "fit")}
WELL |= {
    f"More about the {title}": {
        name: one for name, one in _FIT.items() if one.section in sections and name not in _PLACED
    }
    for title, sections in _MORE.items()
}
PROFILE = {
    "reading": _picked(_INVERT, "method ground_level decimal sheet columns template"),
    "rig": _picked(_INVERT, "casing_diameter hole_diameter water_table strata"),
    "More about the rig and the ground": _picked(
        _INVERT,
        "gauge_height pipe_diameter casing_wall anisotropy radius tube_formula sigma_piezometer "
        "sigma_tube",
    ),
    "row": _named(
        method=Option("word", "Kind", choices=OPENINGS),
        top=Option("depth", "Top"),
        bottom=Option("depth", "Bottom"),
        k=Option("conductivity", "K"),
        record=Option("text", "Record"),
        **_picked(_FIT, "static casing_diameter hole_diameter"),
        sigma=Option("number", "Error in log K"),
        formula=Option("text", "Formula"),
        shape_factor=Option("length", "Shape factor"),
    ),
}
SITE = _picked(_FIT, "decimal sheet columns template")
#: Where two pages differ, the well's is taken.
FIELDS = PROFILE["row"] | _INVERT | WELL["window"] | _FIT
#: What a message calls each setting and command.
NAMES = {name: f"“{one.label}”" for name, one in FIELDS.items()} | {
    **{w: " and ".join(f"“{FIELDS[end].label}”" for end in ends) for w, ends in WINDOWS.items()},
    "leave_out": "“Use”",
    "@invert": "the inversion",
}


def menu(option: Option) -> dict[str, str]:
    """The choices of a field that is a menu, with "" for its default. A file gives its columns."""
    if option.form != "one" or not (option.choices or option.name in ("column", "time_column")):
        return {}
    others = {value: label for value, label in option.choices.items() if value != option.default}
    return {"": option.choices.get(option.default, "as found"), **others}
