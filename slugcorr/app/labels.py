"""Every field of the page: what it is called, and where it stands."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Field:
    """A box with a `hint` in it, or a menu of `choices`. Its `name` is the library's."""

    name: str
    label: str
    hint: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)


def _menu(name: str, label: str, default: str, *words: str, **worded: str) -> Field:
    return Field(name, label, choices={"": default, **{word: word for word in words}, **worded})


_AS_FOUND, _IN_FILE = "as found", "as in the file"
_HEAD_UNITS = ("m", "cm", "mm", "ft", "in", "kPa", "mbar", "bar", "psi")
_MODELS = {
    "": "Choose for me",
    "hvorslev": "Hvorslev",
    "bouwer-rice": "Bouwer and Rice",
    "cooper": "Cooper and others",
    "kgs": "KGS (Hyder and others)",
    "oscillatory": "Oscillating level",
    "schmidt": "Schmidt, for a tube",
    "quasi-steady": "Quasi-steady",
    "moench-hsieh": "Moench and Hsieh, with a skin",
    "numerical": "Numerical",
    "theis": "Theis, for pumping",
    "cooper-jacob": "Cooper and Jacob, for pumping",
    "hantush": "Hantush, for pumping",
    "neuman": "Neuman, for pumping",
}
_CASING, _HOLE = (
    Field("casing_diameter", "Casing diameter"),
    Field("hole_diameter", "Hole diameter"),
)
_WALL, _WATER = Field("casing_wall", "Casing wall", "3 mm"), Field("water_table", "Water table")
_ANISOTROPY = Field("anisotropy", "Anisotropy, Kz/Kr", "1")
_DECIMAL = _menu("decimal", "Decimal mark", _AS_FOUND, "point", "comma")
_SHEET = Field("sheet", "Sheet of the workbook")

#: The fields of a well, by the part of the page that holds them.
WELL = {
    "size": (Field("top", "Top of screen"), Field("bottom", "Bottom of screen"), _CASING, _HOLE),
    "ground": (_WATER, Field("aquifer_top", "Aquifer top"), Field("aquifer_base", "Aquifer base")),
    "method": (Field("model", "Method", choices=_MODELS),),
    "window": (
        Field("time_from", "Fit from"),
        Field("time_to", "Fit until"),
        Field("head_low", "Lowest H/H₀"),
        Field("head_high", "Highest H/H₀"),
    ),
    "reading": (
        _menu("column", "Column of levels", _AS_FOUND),
        _menu("time_column", "Column of times", _AS_FOUND),
        _menu("head_unit", "Unit of levels", _IN_FILE, *_HEAD_UNITS),
        _menu("time_unit", "Unit of times", _IN_FILE, "s", "min", "h", "day", "mm:ss", "hh:mm"),
        _menu(
            "quantity",
            "The levels are",
            _AS_FOUND,
            level="heights of water",
            depth="depths to water",
            displacement="displacements",
            normalised="H/H₀",
        ),
        _menu(
            "date_order",
            "Order of dates",
            _AS_FOUND,
            dmy="day, month, year",
            mdy="month, day, year",
            ymd="year, month, day",
        ),
        _DECIMAL,
        _SHEET,
    ),
    "More about the well": (
        Field("well", "Name of the well"),
        Field("date", "Date of the test"),
        _menu(
            "kind", "Opening", "screen", piezometer="open wall and floor", tube="open floor (tube)"
        ),
        _WALL,
        Field("filter_pack_porosity", "Porosity of the pack", "0"),
        Field("cable_diameter", "Cable diameter"),
        Field("shut_in_volume", "Shut-in volume", "as 50 L"),
        Field("compressibility", "Compressibility", "4.6e-10 1/Pa"),
    ),
    "More about the test": (
        Field("static", "Static level"),
        Field("start", "Start of the test", "as 13:00:33"),
        Field("h0", "Displacement, H₀"),
        Field("volume", "Volume of the slug", "as 1.2 L"),
        Field("splash", "Length of the splash", "as 3 s"),
        Field("restart", "First reading to fit", "as 13:00:36"),
        Field("end", "Last reading to fit", "as 13:05:00"),
        Field("distance", "Distance to the reading"),
        Field("rate", "Pumping rate", "as 5 L/s"),
        Field("rates", "Steps of the rate", "0=5L/s; 1h=8L/s"),
        Field("stop", "Stop of the pump", "as 600 min"),
    ),
    "More about the fit": (
        _ANISOTROPY,
        Field("ss", "Specific storage", "as 1e-5 1/m"),
        Field("sy", "Specific yield"),
        Field("effective_length", "Effective column length"),
        Field("resistance", "Aquitard's resistance", "as 500 day"),
        Field("free", "Unknowns", "as k, ss"),
        _menu(
            "optimizer",
            "Search",
            "least squares",
            sa="annealing",
            ga="genetic",
            sce="shuffled complexes",
            all="all four",
        ),
        Field("seed", "Seed", "0"),
        Field("repeat", "Runs of the search", "1"),
    ),
}
METHODS = ("piezometer", "screen", "tube")
PROFILE = {
    "reading": (
        _menu("method", "Kind of test", _IN_FILE, *METHODS),
        Field("ground_level", "Ground level"),
        _DECIMAL,
        _SHEET,
    ),
    "rig": (_CASING, _HOLE, _WATER, Field("strata", "Strata boundaries", "as 5; 6.4; 9")),
    "More about the rig and the ground": (
        _WALL,
        _ANISOTROPY,
        Field("radius", "Reach of the tests", "30 m"),
        _menu("tube_formula", "Formula of the tubes", "Schmidt", hvorslev="Hvorslev"),
        Field("sigma_piezometer", "Error of a piezometer", "0.1 in log K"),
        Field("sigma_tube", "Error of a tube", "0.3 in log K"),
    ),
    "row": (
        Field("method", "Kind", choices={name: name for name in METHODS}),
        Field("top", "Top"),
        Field("bottom", "Bottom"),
        Field("k", "K"),
        Field("record", "Record"),
        Field("static", "Static level"),
        _CASING,
        _HOLE,
        Field("sigma", "Error in log K"),
        Field("formula", "Formula"),
        Field("shape_factor", "Shape factor"),
    ),
}
SITE = {"reading": (_DECIMAL, _SHEET)}
REPORT = (
    _menu("k_unit", "K in", "m/s", "m/day", "cm/s", "ft/day", "ft/s"),
    _menu("length_unit", "Lengths in", "m", "ft"),
    Field("project", "Project"),
    Field("client", "Client"),
    Field("operator", "Operator"),
)

#: What a message is to call each setting. Where two pages differ, the well's word is taken.
LABELS = {
    one.name: one.label
    for group in (REPORT, *reversed(PROFILE.values()), *WELL.values())
    for one in group
} | {
    "time_window": "Fit from” and “Fit until",
    "head_window": "Lowest H/H₀” and “Highest H/H₀",
    "method": "Kind of test",
    "leave_out": "Use",
    "borehole": "Borehole",
}
