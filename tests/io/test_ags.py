from datetime import date

import pytest

from slugcorr import InputError, Reading, read_profile
from slugcorr.io.ags.writing import AgsTest, ags_bytes
from slugcorr.io.profiles import read_boreholes

THREE = """"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"<UNITS>","m","m",""
"A","0","4.5","CLAY with 2" cobbles"
"A","4.5","12","SAND"

"**HDIA"
"*HOLE_ID","*HDIA_HDEP","*HDIA_HOLE"
"<UNITS>","m","mm"
"A","6","200"
"A","12","100"

"**IPRM"
"*HOLE_ID","*IPRM_TOP","*IPRM_BASE","*?IPRM_TESN","*IPRM_TYPE",
"*IPRM_TDIA","*IPRM_AWL","*IPRM_IPRM","*IPRM_REM"
"<UNITS>","m","m","","",
"m","m","m/s",""
"A","4","0","1","Falling head","0.125","2.0","6.6E-8",""
"A","5","6","1","KFH","150","2.2","",""
"<CONT>","","","","","","","2e-6",""
"A","8","9","1","double packer","","","",""
"A","8","9","2","double packer","","","1e-5",""
"A","9","10","1","double packer","","","","No seal"
"A","10","11","1","KFH","","","high",""
"A","11","12"
"B","1","2","1","KFH","0.2","","0.000",""
"""


def four(group, unit, *rows):
    names = ("TOP", "BASE", "TESN", "TDIA", "SDIA", "TYPE", "IPRM")
    lines = [("GROUP", group), ("HEADING", "LOCA_ID", *(f"{group}_{name}" for name in names))]
    lines += [("UNIT", "", "m", "m", "", unit, unit, "", "m/s"), ("TYPE", "ID", *"XXXXXXX")]
    return "".join(
        '"' + '","'.join(row) + '"\r\n' for row in [*lines, *(("DATA", *r) for r in rows)]
    )


def described(profile):
    return [(t.method, t.top, t.bottom, t.k, t.hole_diameter) for t in profile.tests]


def test_ags_3_with_untidy_rows(write):
    first, second = read_boreholes(write(THREE)).boreholes
    profile, warnings = first.profile, " ".join(first.profile.warnings)
    assert described(profile) == [("tube", 4, 4, 6.6e-8, 0.125), ("piezometer", 5, 6, 2e-6, 0.15), ("screen", 8, 9, 1e-5, 0.1)]  # fmt: skip
    assert (profile.strata, profile.water_table) == ((4.5,), 2.1)
    for reason in ("(line 23) is not used: it has no K ('No seal')", "'high'", "3 cells under 9", "150, which is read in mm"):  # fmt: skip
        assert reason in warnings
    assert "written as 0" in second.error
    assert read_profile(write(THREE), Reading(borehole="A")) == profile
    with pytest.raises(InputError, match="line 26.*written as 0"):
        read_profile(write(THREE), Reading(borehole="B"))


def test_an_unusable_borehole_is_named_beside_the_others(write):
    good, bad = read_boreholes(write(THREE)).boreholes
    assert good.profile.tests
    assert "borehole B has no usable test" in bad.error


@pytest.mark.parametrize(
    ("group", "unit", "sizes"),
    [("IPRG", "m", ("0.15", "0.05")), ("FGHG", "mm", ("150", "50")), ("FGHG", "", ("150", "50"))],
)
def test_ags_4(write, group, unit, sizes):
    rows = [
        ("A", "5", "6", n, *sizes, "Rising Head", k) for n, k in (("1", "1E-6"), ("2", "<1E-9"))
    ]
    tests = read_profile(write(four(group, unit, *rows))).tests
    assert [(t.k, t.bound) for t in tests] == [(1e-6, None), (1e-9, "below")]
    assert (tests[0].hole_diameter, tests[0].casing_diameter) == (0.15, 0.05)


def test_a_test_with_k_in_its_stages_alone(write):
    text = four("FGHG", "mm", ("A", "5", "6", "1", "76", "", "WATER PRESSURE", ""))
    text += '\n"GROUP","FGHS"\n"HEADING","LOCA_ID","FGHG_TOP","FGHG_BASE","FGHG_TESN","FGHS_IPRM"\n'
    profile = read_profile(
        write(text + '"DATA","A","5","6","1","1E-6"\n"DATA","A","5","6","1","4E-6"')
    )
    assert described(profile) == [("screen", 5, 6, pytest.approx(2e-6), 0.076)]
    assert "geometric mean of 2" in profile.warnings[0]


@pytest.mark.parametrize(
    ("name", "holes", "tests"), [("1AB76CEF", 11, 15), ("A4026-14", 3, 3), ("A1047", 3, 0)]
)
def test_real_files(shared, name, holes, tests):
    found = read_boreholes(shared / "ags" / f"{name}.ags")
    assert (len(found.boreholes), sum(len(one.tests) for one in found.profiles)) == (holes, tests)


def test_written_results_read_back_whatever_the_wells_are_called(write):
    wells = ["<b>=1+1", 'a "b", c', "two\r\nlines", "Brünnen", "Brunnen", "井戸", "=1+1"]
    tests = [
        AgsTest(
            well, 10, 12, 1.234 * 10.0**-n, 0.0508, 0.1, "Hvorslev", "", date(2024, 5, 20), "rising"
        )
        for n, well in enumerate(wells, 4)
    ]
    content = ags_bytes(tests, 'Größe "1"', "A,\nB", "é")
    assert content.count(b"\n") == content.count(b"\r\n")
    profiles = read_boreholes(write(content)).profiles
    assert [one.name for one in profiles] == ["<b>=1+1", 'a "b", c', "two lines", "Brunnen", "Brunnen (2)", "[U+4E95][U+6238]", "'=1+1"]  # fmt: skip
    assert [one.tests[0].k for one in profiles] == pytest.approx(
        [t.k for t in tests], rel=1e-9, abs=0
    )
    first = profiles[0].tests[0]
    assert (first.label, first.casing_diameter) == ("screen at 10-12 m", 0.0508)
