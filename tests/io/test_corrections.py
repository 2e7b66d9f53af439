"""`columns` and templates make any form readable."""

import shutil

import pytest

from slugcorr import InputError, Reading, batch, fit, invert, read_profile, read_record

POLISH = "Góra filtra;{};m\nSpód filtra;{};m\nŚrednica rury;50;mm\nŚrednica otworu;150;mm\nZwierciadło;3,1;m\n"
ROLES = [
    "Góra filtra=top", "spód filtra=bottom", "Średnica rury=casing diameter",
    "Średnica otworu=hole-diameter", "Zwierciadło=static", "Czas=elapsed s", "Głębokość=depth cm",
]  # fmt: skip


def polish(test, write, top):
    rows = "".join(f"{t};{dip}\n".replace(".", ",") for t, dip in test.rows(0.01))
    return write(POLISH.format(top, top + 3) + "Czas (sekundy);Głębokość\n" + rows, f"{top}.csv")


def test_a_template_is_saved_by_a_run_that_succeeds_and_serves_the_next_well(
    test, write, run, tmp_path
):
    first, second, template = (
        polish(test, write, 6),
        polish(test, write, 12),
        tmp_path / "firm.toml",
    )
    flags = ["--model", "hvorslev", "--template", template, "--json"]
    told = [word for role in ROLES for word in ("--columns", role)]
    assert run("fit", first, *flags, *told[4:]).status == 2
    assert not template.exists()
    assert "firm.toml is saved" in run("fit", first, *flags, *told).err
    saved, found = template.read_bytes(), run("fit", second, *flags).json
    assert (found["case"]["well"]["top"], found["warnings"]) == (12, [])
    assert found["parameters"]["k"]["value"] == pytest.approx(test.K, rel=0.005)
    once = run("fit", second, *flags, "--columns", "Średnica rury=casing_radius").json
    assert (once["case"]["well"]["casing_diameter"], template.read_bytes()) == (0.1, saved)


@pytest.mark.parametrize(("name", "k"), [("PVP-1", 4e-6), ("PVP-2", 2e-6)])
def test_the_example_gives_what_it_was_made_from(cases, name, k):
    found = fit(cases / f"form/{name}.csv", template=cases / "form/template.toml", model="hvorslev")
    assert found.parameters["k"].value == pytest.approx(k, rel=0.01)
    assert (found.case.report.well, found.warnings) == (name, ())


def test_a_template_serves_a_case_file_and_a_site_of_forms(cases, tmp_path, write):
    shutil.copytree(cases / "form", tmp_path / "own")
    case = write(
        '[well]\n[[observations]]\nfile = "PVP-1.csv"\ntemplate = "template.toml"', "own/case.toml"
    )
    sheet = write("Putki,Tiedosto\nPVP-1,PVP-1.csv\nPVP-2,PVP-2.csv", "own/wells.csv")
    roles = {"Putki": "well", "Tiedosto": "record"}
    site = batch(sheet, model="hvorslev", template=tmp_path / "own/template.toml", columns=roles)
    assert ([one.k for one in site.wells], site.warnings) == (
        pytest.approx([4e-6, 2e-6], rel=0.01),
        (),
    )
    assert fit(case, model="hvorslev").parameters["k"].value == pytest.approx(site.wells[0].k)


def test_an_unknown_form_is_refused_with_all_its_words(cases):
    with pytest.raises(
        InputError, match=r"'Vesipinta putken päästä'.*'Siivilän yläpää \(m\)' \(B4\)"
    ):
        fit(cases / "form/PVP-1.csv")


TABLE = "Note,7\nTime (s),Level (m),Fixed (m)\n0,5,2.0\n10,4,1.5\n20,3,1.2\n30,2.5,1.1\n"


@pytest.mark.parametrize(
    ("columns", "heads"),
    [
        ("Fixed=level", [2, 1.5, 1.2, 1.1]),
        ("3=level", [2, 1.5, 1.2, 1.1]),
        ("level=ignore", [2, 1.5, 1.2, 1.1]),
        ({"Level (m)": "level (ft)"}, [1.524, 1.2192, 0.9144, 0.762]),
        ("lines 4-5=ignore", [5, 2.5]),
        (["lines 4-=table"], [4, 3, 2.5]),
    ],
)
def test_a_column_a_unit_and_the_lines_can_be_corrected(write, columns, heads):
    assert read_record(write(TABLE), Reading(columns=columns)).heads == pytest.approx(heads)


def test_the_columns_of_a_profile_can_be_named(write):
    path = write("Od;Do;Współczynnik;K\n5;6;0,002;7\n6;8;0,004;8\n")
    roles = "Od=top; Do=bottom; Współczynnik=k cm/s"
    tests = read_profile(path, Reading(columns=roles)).tests
    assert [(a.top, a.bottom, a.k) for a in tests] == [(5, 6, 2e-5), (6, 8, 4e-5)]
    assert invert(path, columns=roles, hole_diameter=0.1).profile.tests == tests


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("SB=botom", "Did you mean 'bottom'"),
        ("SB", "as in SB=bottom"),
        ("SB=bottom furlong", "no known unit or datum"),
        ("lines 3=top", "lines 12-40=table"),
    ],
)
def test_a_slip_in_a_correction_is_refused(write, columns, message):
    with pytest.raises(InputError, match=message):
        fit(write(TABLE), columns=columns)


def test_a_correction_that_matches_nothing_is_said(write):
    assert "names 'Fixd'" in read_record(write(TABLE), Reading(columns="Fixd=level")).warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [('SB = "bottom"', r"\[columns\]"), ("format = 99\n[columns]", "format"), ("[columns", "TOML")],
)
def test_a_bad_template_is_refused_by_its_name(write, text, message):
    with pytest.raises(InputError, match=f"firm.toml.*{message}"):
        read_record(write(TABLE), Reading(template=write(text, "firm.toml")))
