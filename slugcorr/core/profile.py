"""A borehole's tests down its depth, and the rig that made them."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import PurePath
from statistics import geometric_mean

from slugcorr.core.errors import (
    ConvergenceError,
    InputError,
    located,
    refusal,
    require_choice,
    require_range,
)
from slugcorr.core.formation import MAX_LAYERS, require_few_layers, require_physical
from slugcorr.core.interpretation import Interpretation
from slugcorr.core.messages import about, apart_from, as_message, depths, listed, say, warning
from slugcorr.core.options import OPTIONS
from slugcorr.core.packer import Packer, Stage
from slugcorr.core.record import Record
from slugcorr.core.result import NO_RESULT, NOT_SAVED, Result
from slugcorr.core.statistics import Z95
from slugcorr.core.well import Well, require_diameter, require_opening

#: Other words for a method.
SYNONYMS = {"packer": "screen"}
#: The formulas by which the k of an open length may have been worked out.
LENGTH_FORMULAS = ("hvorslev", "hvorslev-7", "hvorslev-8", "moye")
#: In place of a formula, for a k that is already that of uniform ground, as `fit` gives it.
CORRECTED = "corrected"
#: A test too slow to read has a K `below` its k, and one too fast a K `above` it.
BOUNDS = ("below", "above")
RIG_ASSUMED = "rig-assumed"  # the code of the warning that no diameter was given
MAX_TESTS = 10 * MAX_LAYERS
HIGHEST_K = 0.1  # m/s; an open gravel
DEPTH_DIGITS = 4  # depths that agree to 0.1 mm are one depth


def require_sigma(name: str, value: float | None) -> None:
    """Refuse a standard error in log10 K that cannot be one."""
    require_range(name, value, 0.001, 3, fix="It is a standard error in log10 K: 0.1 is 26 %.")


@dataclass(frozen=True)
class Geometry:
    """The rig and the ground, as far as a correction depends on them. Lengths in m.

    `radius` is that of the fixed-head boundary, `length` that of a table's test interval, and
    `tube_formula` the one by which tube tests were turned into K.
    """

    casing_diameter: float = 0.090
    hole_diameter: float = 0.086
    casing_wall: float = 0.003
    anisotropy: float = 1.0
    radius: float = 30.0
    tube_formula: str = "schmidt"
    length: float = 1.0
    water_table: float | None = None

    def __post_init__(self) -> None:
        require_diameter("casing_diameter", self.casing_diameter, widest=1.0)
        require_diameter("hole_diameter", self.hole_diameter, widest=1.0)
        require_physical("anisotropy", self.anisotropy)
        require_choice("tube_formula", self.tube_formula)
        require_range("length", self.length, 0.01, 100, "m")
        require_range("radius", self.radius, 2 * self.well("tube", 0, 0).sealed_radius, 1e4, "m")
        require_range("water_table", self.water_table, -1e4, 1e4, "m")

    @property
    def cautions(self) -> tuple[str, ...]:
        """What any analysis with this geometry should say out loud."""
        if self.well("tube", 0, 0).sealed_radius - self.casing_diameter / 2 > 1e-4:
            return ()
        template = (
            "The casing has no wall. A tube under a much more permeable layer then has no "
            "definite flow: give the real {--casing-wall}."
        )
        return (warning("no-wall", template),)

    def require_under_water(self, tests: Sequence["Measurement"]) -> None:
        """Refuse a test that is not below the water table."""
        water = self.water_table
        for test in tests:
            if water is not None and (test.top < water or test.bottom == water):
                template = (
                    "{}: the {} is not below the water table at {:g m}. Correct {--water-table}, "
                    "or give only the saturated part."
                )
                raise refusal(template, test.place or "a test", test.label, water)

    def well(self, method: str, top: float, bottom: float) -> Well:
        """The well that this rig makes for one test."""
        return Well(method, top, bottom, self.casing_diameter, self.hole_diameter, self.casing_wall)

    def well_of(self, test: "Measurement") -> Well:
        """The well of a profile's test, with any diameters of its own."""
        casing = test.casing_diameter or self.casing_diameter
        hole = test.hole_diameter or self.hole_diameter
        if test.method == "tube" and test.casing_diameter and not test.hole_diameter:
            hole = casing  # the rig's hole says nothing about another casing
        return Well(test.method, test.top, test.bottom, casing, hole, self.casing_wall)


@dataclass(frozen=True)
class Analysis:
    """What `fit` made of a test's record, in uniform ground. `whole` is its own result.

    It has the `model`, its `k` (m/s) with the 95 % interval, and the names of any `failed_checks`.
    """

    model: str
    k: float
    k_low: float
    k_high: float
    failed_checks: tuple[str, ...]
    whole: Result = field(metadata=NOT_SAVED, repr=False, compare=False)

    @property
    def error(self) -> float:
        """The standard error of log10 K, from the longer side of the interval."""
        return math.log10(max(self.k_high / self.k, self.k / self.k_low)) / Z95


@dataclass(frozen=True)
class LoggedStratum:
    """A stratum between two depths (m), as the borehole's log describes it."""

    top: float
    bottom: float
    description: str


@dataclass(frozen=True)
class Measurement:
    """One test in a borehole.

    Attributes
    ----------
    method
        "piezometer" (open wall and floor), "screen" or "packer" (open wall), or "tube" (the disc
        inside the casing shoe).
    top, bottom
        Depths of the opening, in m. They are equal for a tube.
    k
        The conventional estimate, in m/s. It may be left out if there is a `record` or `stages`.
    sigma
        The standard error of log10 k. By default it is learned from the tests.
    record, static
        The readings to take k from, and the reading at rest, in m.
    place
        Where the file has the test, such as "line 4".
    bound
        "below" if the test was too slow to read, so that its estimate is under `k`, or "above"
        if it was too fast.
    casing_diameter, hole_diameter
        This test's own, in m. By default they are those of the rig.
    formula, shape_factor
        How `k` was worked out: by a named formula, or with this F (m) in flow = F K H. By
        default it is the rig's tube formula, or Hvorslev's case 8. The formula "corrected" says
        that `k` is already that of uniform ground.
    stages
        The `Stage`s of a packer test or a constant-head test, in the order in which they were run.
    analysis, packer
        In a result: the fit of the `record` that gave `k`, and what the `stages` show.
    k_from_readings
        In a result: what the record or the stages give, where `k` was given as well.
    """

    method: str
    top: float
    bottom: float
    k: float | None = None
    sigma: float | None = None
    record: Record | None = None
    static: float | None = None
    place: str = ""
    bound: str | None = None
    casing_diameter: float | None = None
    hole_diameter: float | None = None
    formula: str | None = None
    shape_factor: float | None = None
    analysis: Analysis | None = None
    stages: Sequence[Stage] = ()
    packer: Packer | None = None
    k_from_readings: float | None = None

    def __post_init__(self) -> None:
        require_choice("method", self.method)
        object.__setattr__(self, "method", SYNONYMS.get(self.method, self.method))
        require_opening(self.method, self.top, self.bottom)
        require_physical("k", self.k)
        require_sigma("sigma", self.sigma)
        object.__setattr__(self, "stages", tuple(self.stages))
        if self.k is None and self.record is None and not self.stages:
            raise InputError("the test has neither k nor a record. Give one, or remove the row.")
        if self.bound is not None:
            require_choice("bound", self.bound, BOUNDS)
            if self.k is None and not self.stages:
                raise InputError(f"bound = '{self.bound}' needs the k that it is {self.bound}.")
        require_diameter("casing_diameter", self.casing_diameter, widest=1.0)
        require_diameter("hole_diameter", self.hole_diameter, widest=1.0)
        require_range("shape_factor", self.shape_factor, 1e-3, 1e4, "m", "It is F in q = F K H.")
        if self.formula is not None:
            known = OPTIONS["tube_formula"].choices if self.method == "tube" else LENGTH_FORMULAS
            with located(self.method):
                require_choice("formula", self.formula, (*known, CORRECTED))
        object.__setattr__(self, "top", round(float(self.top), DEPTH_DIGITS))
        object.__setattr__(self, "bottom", round(float(self.bottom), DEPTH_DIGITS))

    @property
    def label(self) -> str:
        """Such as "tube at 6 m"."""
        return say("{} at {}", self.method, depths(self.top, self.bottom))

    def error(self, sigmas: Mapping[str, float]) -> float | None:
        """Its `sigma`, or else any of a "tube" or a "piezometer", which serves a screen too."""
        return self.sigma or sigmas.get("tube" if self.method == "tube" else "piezometer")

    @property
    def own_error(self) -> float:
        """The standard error in log10 K that its readings leave, if they gave its k."""
        source = self.analysis or self.packer
        return source.error if source and self.k_from_readings is None else 0.0

    @property
    def unworked(self) -> bool:
        """Whether it has readings of which nothing has been made yet."""
        done = self.k and (self.analysis or self.packer or self.k_from_readings)
        return bool(self.record or self.stages) and not done

    @property
    def gauged(self) -> bool:
        """Whether some stage has a gauge's pressure, and not the head in the section."""
        return any(stage.head is None for stage in self.stages)

    @property
    def corrected(self) -> bool:
        """Whether its k is already that of uniform ground, and so has no shape factor."""
        return self.formula == CORRECTED and self.shape_factor is None

    @property
    def needs_casing(self) -> bool:
        """Whether the casing's diameter bears on it. Of a screen, it only turns a record into K."""
        return self.method != "screen" or self.record is not None

    @property
    def name(self) -> str:
        """The label, with the test's place in its file if it has one."""
        return self.label + (self.place and f" ({self.place})")

    @property
    def estimate(self) -> float:
        """`k`, for code that runs after records have been turned into estimates."""
        if self.k is None:
            raise refusal("the {} has no k yet.", self.label)
        return self.k


@dataclass(frozen=True)
class Profile:
    """The tests of one borehole, in any order and any mixture. They may repeat or overlap.

    Attributes
    ----------
    tests
        The `Measurement`s.
    source, warnings, taken
        The file, what was assumed or left out in reading it, and how it was read.
    name
        The borehole's name, if the file gives one.
    strata, water_table
        Depths (m) of the boundaries in the drilling log and of the water, if the file has them.
    log
        The strata that the file describes, each with its `top`, `bottom` and `description`.
    interpretation
        What `taken` says of a table, as data, with the details that its file states.
    """

    tests: tuple[Measurement, ...]
    source: str = ""
    warnings: tuple[str, ...] = ()
    name: str = ""
    taken: str = ""
    strata: tuple[float, ...] = ()
    water_table: float | None = None
    log: tuple[LoggedStratum, ...] = ()
    interpretation: Interpretation | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "tests", tuple(self.tests))
        if not self.tests:
            raise InputError("there is no test with a k. A profile needs at least one.")
        require_few_layers(len({(t.top, t.bottom) for t in self.tests if t.method != "tube"}))
        if len(self.tests) > MAX_TESTS:
            raise InputError(f"{len(self.tests)} tests is past the limit of {MAX_TESTS}. Split it.")

    @property
    def cautions(self) -> tuple[str, ...]:
        """What any analysis of this profile should say out loud."""
        high = [test.label for test in self.tests if (test.k or 0) > HIGHEST_K]
        template = "{}: K is above {:g m/s}, past any slug test. Check its unit."
        doubt = warning("high-k", template, listed(high), HIGHEST_K)
        return (*self.warnings, doubt) if high else self.warnings

    @property
    def failures(self) -> list[str]:
        """Those of its warnings that name a test whose record gave no K."""
        return [text for text in self.warnings if as_message(text).code == NO_RESULT]

    def logged_as(self, top: float, bottom: float) -> tuple[LoggedStratum, ...]:
        """The strata of its `log` that lie at least partly between two depths."""
        return tuple(one for one in self.log if one.top < bottom and top < one.bottom)

    def require_apart(self, fix: str) -> None:
        """Refuse intervals that overlap, for a method that cannot use them."""
        opened = {(t.top, t.bottom): t for t in self.tests if t.method != "tube"}
        for upper, lower in pairwise(opened[key] for key in sorted(opened)):
            if lower.top < upper.bottom:
                raise refusal("the {} overlaps the {}. {}", lower.name, upper.name, fix)

    def means(self, method: str) -> dict[tuple[float, float], float]:
        """The geometric mean of the repeats at each (top, bottom), from the top down."""
        repeats = defaultdict(list)
        for test in self.tests:
            if test.method == method:
                repeats[test.top, test.bottom].append(test.estimate)
        return {
            key: values[0] if len(values) == 1 else geometric_mean(values)
            for key, values in sorted(repeats.items())
        }


def lost_test(name: str, error: InputError | ConvergenceError) -> str:
    """The warning for a test whose record gave no K. It goes into reports, so it has no folder."""
    cause = as_message(error.message)
    for file in cause.places[:1]:
        cause = about(PurePath(str(file)).name, apart_from(file, cause))
    return warning(NO_RESULT, "The {} is left out: {}", name, cause)
