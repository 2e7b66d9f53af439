import pint
import pytest

from slugcorr import InputError, read_case, read_plan
from slugcorr.io import units

CASE = """# Forage n° 3, à Québec
[well]
kind = "screen"
top = "20 ft"
bottom = 9
casing_diameter = "2 in"
hole_diameter = "150mm"

[[formation.layers]]
top = 0
bottom = 12
k = "8.64 m/day"

[test]
kind = "pumping"
rate = "320 gpm"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_units_and_encodings(write, encoding):
    case = read_case(write(CASE.replace("\n", "\r\n").replace("k =", "K ="), "case.toml", encoding))
    assert (case.well.top, case.well.casing_diameter, case.well.hole_diameter) == (
        6.096,
        0.0508,
        0.15,
    )
    assert case.formation.layers[0].k == pytest.approx(1e-4)
    assert case.test.rate == pytest.approx(320 * 3.785411784e-3 / 60)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "hole_diameter",
            "hole_diamter",
            "unknown key 'well.hole_diamter'. Did you mean 'hole_diameter'",
        ),
        ("bottom = 12", "botom = 12", r"formation.layers\[1\].botom.*'bottom'"),
        ('"2 in"', "90", 'casing_diameter = 90 .*"90 mm"'),
        ('"2 in"', '"2 kg"', "well: casing_diameter: 'kg' is not a known unit of length"),
        ('"2 in"', "2 in", "line 6.*quotes"),
        ('"2 in"', "true", "not a finite number"),
        ('"2 in"', "nan", "not a finite number"),
        ('"320 gpm"', '"1,200 m^3/day"', "either mark"),
        ('"320 gpm"', '"9 m**9**9**9"', "not a known unit"),
        ('"320 gpm"', "2500", "m3/s"),
        ('"pumping"', '"slug"', "a slug test has no `rate`"),
        ("[[formation.layers]]", "[formation.layers]", r"\[\[formation.layers\]\]"),
        ("[well]", "format = 2\n[well]", "format 2.*upgrade"),
        (
            "[test]",
            '[[observations]]\nfile = "gone.csv"\n[test]',
            "gone.csv: there is no such file",
        ),
        ("[test]", '[[observations]]\nfile = "data\\well.csv"\n[test]', "/ between folders"),
    ],
)
def test_a_bad_case_is_refused_by_its_key(write, old, new, message):
    with pytest.raises(InputError, match="case.toml: .*" + message):
        read_case(write(CASE.replace(old, new), "case.toml"))


def test_a_bare_static_beside_a_record_in_feet_is_pointed_out(write):
    write("t (s),level (ft)\n0,1\n1,2\n", "data/r.csv")
    case = read_case(
        write(CASE + "[[observations]]\nfile = 'data\\r.csv'\nstatic = 3\n", "case.toml")
    )
    assert case.observations[0].static == 3
    assert '"3 ft"' in case.warnings[-1]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("well = { bottom = 14 }", "option 'odd': the screen.*outside the formation"),
        (
            'observations = [{ name = "o", distance = 0.05 }]',
            "option 'odd': observation 'o'.*inside the hole",
        ),
    ],
)
def test_an_impossible_option_is_named(write, option, message):
    with pytest.raises(InputError, match=message):
        read_plan(write(f'{CASE}[[design.options]]\nname = "odd"\n{option}\n', "case.toml"))


def test_options_replace_only_their_own_keys(cases):
    options = read_plan(cases / "design-slug/case.toml").options
    assert options["wide casing"].test.h0 == pytest.approx(options["1 m screen"].test.h0 / 4)
    assert options["tube"].well.bottom == 9


@pytest.mark.parametrize(
    ("table", "si", "names"),
    [
        (units.LENGTHS, "m", "m cm mm ft in"),
        (units.TIMES, "s", "ms s min h d"),
        (units.PRESSURES, "Pa", "Pa hPa mbar kPa dbar bar MPa psi mmHg inHg"),
    ],
)
def test_the_everyday_units_are_pints(table, si, names):
    registry = pint.get_application_registry()
    for name in names.split():
        assert table[name.lower()] == pytest.approx(
            registry.Quantity(1, name).to(si).magnitude, rel=1e-5
        )


WELL = '[well]\nkind = "screen"\ntop = 5\nbottom = 6\ncasing_diameter = 0.1\n'


def test_a_slug_that_is_taken_out_has_a_negative_volume(write):
    case = read_case(write(f'{WELL}[test]\nvolume = "-1 L"', "case.toml"))
    assert case.test.h0 == pytest.approx(-0.001 / (3.14159 * 0.05**2), rel=1e-5)


def test_a_unit_that_needs_an_assumption_says_so_and_the_report_is_read(write):
    layer = '[[formation.layers]]\ntop = 0\nbottom = 9\nk = "1 darcy"\n'
    report = '[report]\nproject = "2 gallons"\ndate = 2026-06-17'
    case = read_case(write(WELL + layer + report, "case.toml"))
    assert [text[:19] for text in case.warnings] == ["A darcy is taken as"]
    assert (case.report.project, case.report.date) == ("2 gallons", "2026-06-17")
