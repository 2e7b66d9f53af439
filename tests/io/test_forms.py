"""A form's details reach the case, wherever they stand, and give way to the user's."""

import random

import numpy as np
import pytest
from scipy.special import exp1

from slugcorr import InputError, fit, read_record, record_case
from slugcorr.core.messages import as_message

TITLE = """Well ID,MW-4
Screen (m bgl),6 - 9
Casing diameter (mm),50
Borehole diameter (mm),150
Stick-up (m),0.5
Static level (m btoc),3.1"""
LENGTHS = {"m": 1, "ft": 0.3048, "cm": 0.01}
WIDTHS = {"mm": 0.001, "in": 0.0254, "m": 1}


def codes(result):
    return {one.code for one in result.notices}


def assert_is_the_well(found, test, seed=None):
    well = {name: getattr(found.case.well, name) for name in test.WELL}
    assert well == pytest.approx(test.WELL, rel=1e-4), seed
    assert found.case.water_table == pytest.approx(test.STATIC - test.STICK_UP, rel=1e-4), seed
    assert found.parameters["k"].value == pytest.approx(test.K, rel=0.005), seed


def random_details(rng, test):
    """Each as its label, its unit and its value."""
    (long, size), (wide, small) = (rng.choice([*one.items()]) for one in (LENGTHS, WIDTHS))
    datum, shift = rng.choice([("bgl", 0), ("btoc", 0.5)])
    top, bottom = (round((depth + shift) / size, 4) for depth in (6, 9))
    opening = rng.choice([
        [("Screened interval", f"{long} {datum}", f"{top} - {bottom}")],
        [("Top of screen", f"{long} {datum}", top), ("Base of screen", f"{long} {datum}", bottom)],
        [("Screen top", f"{long} {datum}", top), ("Screen length", long, round(3 / size, 4))],
    ])  # fmt: skip
    datum, shift = rng.choice([("bgl", 0.5), ("btoc", 0)])
    word, share = rng.choice([("diameter", 1), ("radius", 0.5)])
    details = [
        *opening,
        (f"{rng.choice(['Casing', 'Standpipe'])} {word}", wide, round(0.05 * share / small, 5)),
        (f"Borehole {word}", wide, round(0.15 * share / small, 5)),
        ("Stick-up", long, round(0.5 / size, 4)),
        (rng.choice(["SWL", "Rest level"]), f"{long} {datum}", round((3.1 - shift) / size, 4)),
        ("Slug diameter", wide, round(0.03 / small, 3)),
        ("Logger depth", long, round(7 / size, 2)),
    ]
    return rng.sample(details, len(details))


def as_cells(rng, label, unit, value):
    return rng.choice([
        [f"{label} ({unit})", value], [f"{label}:", f"{value} {unit}"], [label, value, unit],
        [f"{label} = {value} {unit}"],
    ])  # fmt: skip


def laid_out(rng, details, table):
    cells = [as_cells(rng, *one) for one in details]
    where = rng.choice(["above", "in pairs", "below", "right", "left", "across", "elsewhere"])
    if where == "in pairs":
        cells = [[*a, "", *b] for a, b in zip(cells[::2], [*cells[1::2], []], strict=False)]
    if where == "across":
        cells = [[f"{label} ({unit})" for label, unit, _ in details], [a[2] for a in details]]
    beside = [[*one, "", ""][:3] for one in cells] + [[""] * 3] * len(table)
    return {
        "below": {"Test": [*table, [], *cells]},
        "right": {"Test": [[*a, "", *b] for a, b in zip(table, beside, strict=False)]},
        "left": {"Test": [[*b, "", *a] for a, b in zip(table, beside, strict=False)]},
        "elsewhere": {"Details": cells, "Test": table},
    }.get(where, {"Test": [*cells, [], *table]})


@pytest.mark.parametrize("seed", range(4))
def test_details_in_any_unit_datum_and_place_give_the_same_well(test, workbook, seed):
    for draw in range(15 * seed, 15 * seed + 15):
        rng = random.Random(draw)
        unit, size = rng.choice([*LENGTHS.items()])
        table = [["Time (s)", f"Depth to water ({unit} btoc)"], *test.rows(size)]
        path = workbook(**laid_out(rng, random_details(rng, test), table))
        found = fit(path, model="hvorslev")
        assert_is_the_well(found, test, draw)
        assert found.warnings == (), draw


def test_each_value_is_shown_with_its_cell_and_is_data_too(test, write, run):
    done = run("fit", write(test.text(TITLE)), "--model", "hvorslev")
    assert "From B2 interval = 6 to 9 m below ground ('Screen (m bgl)')" in " ".join(
        done.out.split()
    )
    found = fit(write(test.text(TITLE)), model="hvorslev").to_dict()
    read = found["case"]["observations"][0]["record"]["interpretation"]
    (table,), static = read["tables"], read["details"][-1]
    assert (table["first"], table["columns"][1]["role"]) == (8, "depth")
    assert (static["cell"], static["values"], static["datum"]) == ("B6", [3.1], "casing")
    assert found["case"]["report"]["well"] == "MW-4"


def test_an_option_overrules_the_file_with_a_warning_only_if_they_differ(test, write):
    path = write(test.text(TITLE))
    wider = fit(path, model="hvorslev", casing_diameter="100 mm")
    assert wider.parameters["k"].value == pytest.approx(4 * test.K, rel=0.005)
    assert [a.settings for a in wider.notices if a.code == "file-overruled"] == [
        ("casing_diameter",)
    ]
    same = {"casing_diameter": "2 in", "top": "6.5 m btoc", "water_table": 2.6, "static": 3.1}
    assert fit(path, model="hvorslev", **same).warnings == ()
    assert record_case(path, aquifer_top=5).water_table is None


def test_a_case_file_comes_before_the_title_of_its_record(test, write):
    write(test.text(TITLE), "form.csv")
    path = write('[well]\nhole_diameter = 0.2\n[[observations]]\nfile = "form.csv"', "case.toml")
    well = fit(path, model="hvorslev").case.well
    assert (well.hole_diameter, well.casing_diameter) == (0.2, 0.05)


@pytest.mark.parametrize("heading", ["Depth to water (m)", "Water level (m)", "h (m)"])
@pytest.mark.parametrize("stated", ["(m bgl),2.6", "(m btoc),3.1"])
def test_readings_without_a_datum_are_put_on_the_one_that_suits_them(test, write, heading, stated):
    text = test.text(TITLE.replace("(m btoc),3.1", stated), f"Time (s),{heading}")
    if heading.startswith("h") and "bgl" in stated:  # nothing says that these are dips
        with pytest.raises(InputError, match="static level is unknown"):
            fit(write(text), model="hvorslev")
        return
    assert_is_the_well(found := fit(write(text), model="hvorslev"), test)
    assert found.case.observations[0].record.quantity == "depth"
    assert ("static-assumed" in codes(found)) == ("bgl" in stated)


def test_a_level_that_the_readings_are_not_on_is_only_the_water_table(test, write):
    heads = "".join(f"{t},{3.1 - dip:.4f}\n" for t, dip in test.rows(until=1.2))
    title = TITLE.replace("3.1", "0.9")  # near where the heads have got to
    found = fit(write(f"{title}\nTime (s),Head (m)\n{heads}"), model="hvorslev")
    assert found.parameters["k"].value == pytest.approx(test.K, rel=0.005)
    assert found.case.water_table == pytest.approx(0.4)


def test_an_initial_level_is_static_only_if_the_readings_return_to_it(test, write):
    for level, static in (3.1, 3.1), (1.6, None):
        text = test.text(TITLE.replace("Static", "Initial water").replace("3.1", str(level)))
        case = record_case(write(text))
        assert case.observations[0].static == static
        assert case.water_table == (static and pytest.approx(2.6))


def test_two_datums_without_a_stick_up_are_said_and_are_refused_where_they_matter(test, write):
    title = TITLE.replace("Stick-up (m),0.5\n", "")
    assert "datum-assumed" in codes(fit(write(test.text(title)), model="hvorslev"))
    with pytest.raises(InputError, match="stick_up"):
        fit(write(test.text(title.replace("6 - 9", "2 - 5"))), model="hvorslev")


def test_elevations_become_depths(test, write):
    title = (
        "Ground level,40,m AOD\nTop of casing,40.5,m AOD\nScreen top,34,m AOD\nScreen base,31,m AOD"
        "\nPipe dia.,50,mm\nHole dia.,150,mm\nRest level,37.4,m AOD"
    )
    assert_is_the_well(fit(write(test.text(title)), model="hvorslev"), test)


def test_two_values_for_one_thing_are_refused_until_the_user_settles_it(test, write):
    path = write(test.text(TITLE + "\nCasing dia. (mm),100"))
    with pytest.raises(InputError, match=r"\(B3\) and .*\(B7\) could each be casing_diameter"):
        fit(path, model="hvorslev")
    assert_is_the_well(fit(path, model="hvorslev", casing_diameter=0.05), test)
    assert_is_the_well(fit(path, model="hvorslev", columns="B7=ignore"), test)


def changed(old, new):
    assert old in TITLE
    return TITLE.replace(old, new)


SCREEN, CASING, STICK_UP = "Screen (m bgl),6 - 9", "Casing diameter (mm),50", "Stick-up (m),0.5"


@pytest.mark.parametrize(
    "title",
    [
        changed(CASING, "Well diameter (mm),50\nDrop pipe diameter (mm),25\nScreen slot (mm),0.5"),
        changed(CASING, "Casing diameter,60 mm OD / 50 mm ID"),
        changed(SCREEN, "Bentonite seal\nTop (m),4\nBottom (m),5\nScreen\nTop (m),6\nBottom (m),9"),
        changed(SCREEN, "Screen top,6.5,btoc\nScreen base,9.5,m,below casing"),
        changed(SCREEN, "All depths are measured from the top of the casing\nScreen (m),6.5 - 9.5"),
        changed(SCREEN, "Ground level (m),40\nScreen (m),34 - 31,AOD"),
        changed(SCREEN, "Screen,from,6,to,9,m"),
        changed(CASING, "1,Casing diameter (cm),:,5"),
        changed("Static level (m btoc),3.1", "Static level (m btoc),3.1,Initial level (m btoc),1.6"),
        'MW-4 is 50 mm PVC set in a 150 mm borehole; screen 6-9 m\n"Stick-up: 0.5 m  SWL: 3.1 m btoc"',
    ],
)  # fmt: skip
def test_what_stands_near_a_value_bears_on_it(test, write, title):
    assert_is_the_well(fit(write(test.text(title)), model="hvorslev"), test)


@pytest.mark.parametrize(
    "sunk",
    ["Stick-up (m),0.2 below ground", "Top of casing below ground (m),0.2", "Stick-up (m),-0.2"],
)
def test_a_casing_under_a_flush_cover_has_a_negative_stick_up(test, write, sunk):
    assert record_case(write(test.text(changed(STICK_UP, sunk)))).water_table == pytest.approx(3.3)


@pytest.mark.parametrize(
    ("title", "message"),
    [
        (changed(CASING, "Casing diameter (mm),150\nPiezometer diameter (mm),50"), "could each be"),
        (changed(CASING, "Casing diameter,60 mm OD"), "casing_diameter is missing"),
        (changed(CASING, "Slug\nDiameter (mm),38"), "casing_diameter is missing"),
        (changed(CASING, "Casing diameter,2"), "casing_diameter is missing"),
        (changed(SCREEN, "Screen top (m),6\nSlug\nLength (m),1"), "`bottom` is missing"),
        (changed(SCREEN, "Ground level (m),3\nScreen top (m),-3\nScreen base (m),-6"), "negative"),
        (changed(STICK_UP + "\nStatic level (m btoc),3.1", "SWL (m bgl),2.6"), "stick_up"),
        (changed(SCREEN, "Screen (m bgl),1 - 2"), "above the water_table"),
    ],
)
def test_a_form_with_two_readings_is_refused(test, write, title, message):
    with pytest.raises(InputError, match=message):
        fit(write(test.text(title)), model="hvorslev")


@pytest.mark.parametrize(
    ("title", "code"),
    [
        (TITLE + "\nScreen length (m),1.5", "file-conflict"),
        (TITLE + "\nTotal depth (m),7", "file-conflict"),
        (changed(CASING, "Casing diameter (mm),150"), "file-conflict"),
        (changed("Screen", "Shallow screen"), "detail-assumed"),
        (changed(CASING, "Diameter (mm),50"), "detail-assumed"),
        (changed(CASING, "Casing diameter,50"), "unit-assumed"),
    ],
)
def test_a_doubt_about_a_detail_is_a_warning(test, write, title, code):
    assert code in {as_message(one).code for one in record_case(write(test.text(title))).warnings}


def test_a_cell_that_is_named_keeps_the_unit_and_datum_beside_it(test, write):
    path = write(test.text(changed(SCREEN, "TS (cm btoc),650\nBS,9000,mm")))
    assert_is_the_well(fit(path, model="hvorslev", columns="B2=top; A3=bottom"), test)


def test_an_opening_that_is_inferred_and_a_pack_that_is_not_used_are_said(test, write):
    title = TITLE.replace("Screen (m bgl),6 - 9", "Well depth (m),9\nScreen length (m),3")
    found = fit(write(test.text(title + "\nFilter pack (m),5.5 - 9")), model="hvorslev")
    assert_is_the_well(found, test)
    assert codes(found) == {"detail-assumed", "not-used"}


@pytest.mark.parametrize("pack", ["Sand filter (m),6 - 9", "Sand filter from (m),6,to (m),9"])
def test_a_pack_is_the_opening_where_no_screen_is_stated(test, write, pack):
    found = fit(write(test.text(TITLE.replace("Screen (m bgl),6 - 9", pack))), model="hvorslev")
    assert_is_the_well(found, test)
    assert codes(found) == {"detail-assumed"}


@pytest.mark.parametrize("rows", [1, 2])
@pytest.mark.parametrize(("name", "distance"), [("OW-1", 20), ("OW-2", 65)])
def test_a_distance_in_a_heading_is_that_of_its_column(write, rows, name, distance):
    wells = ["OW-1 (r = 20 m)", "OW-2 (r = 65 m)"]
    lines = [",".join(["Time (min)", *(one + " Drawdown (m)" * (rows == 1) for one in wells)])]
    lines += [",Drawdown (m),Drawdown (m)"] * (rows - 1)
    for minutes in np.geomspace(1, 900, 25):
        heads = 0.01 / (4 * np.pi * 2e-3) * exp1(np.array([20, 65]) ** 2 * 3e-4 / (0.48 * minutes))
        lines.append(f"{minutes:.4f},{heads[0]:.5f},{heads[1]:.5f}")
    path = write(
        "\n".join(["Rate (L/s),10", "Screen (m),20 - 30", "Casing diameter (mm),200", *lines])
    )
    column = name if rows == 2 else str(int(name[-1]) + 1)
    found = fit(path, column=column, model="theis", aquifer_top=20, aquifer_base=30)
    assert found.case.observations[0].distance == distance
    assert not any("Taken for notes" in one for one in found.warnings)
    assert found.parameters["k"].value == pytest.approx(2e-4, rel=0.002)
    assert found.parameters["ss"].value == pytest.approx(3e-5, rel=0.005)


def test_all_that_is_missing_is_named_at_once_with_what_might_supply_it(test, write):
    with pytest.raises(InputError) as refused:
        fit(write(test.text("Screen top (m),6\nSB,9\nPD (mm),50")), model="hvorslev")
    named = refused.value.message.settings
    assert named == ("bottom", "casing_diameter", "hole_diameter", "static", "columns")
    assert "'SB' (B2), 'PD (mm)' (B3)" in str(refused.value)


def test_a_sentence_in_a_comment_states_nothing(test, write):
    record = read_record(write(test.text("# The water table was at 4.5 m in May.\n# SWL: 3.1 m")))
    assert [(one.role, one.values) for one in record.interpretation.understood] == [
        ("static", (3.1,))
    ]


def test_each_well_of_a_form_has_its_own_details(test, workbook):
    title = [
        ["Well", "A-1", "A-2"], ["Screen top (m)", 2, 6], ["Screen base (m)", 3, 9],
        ["Pipe dia. (mm)", 32, 50], ["Hole dia. (mm)", 150, 150], ["Stick-up (m)", 0.1, 0.5],
        ["SWL (m btoc)", 1.9, 3.1], [], ["Time (s)", "A-2 DTW (m btoc)", "A-1 DTW (m btoc)"],
    ]  # fmt: skip
    rows = [[t, dip, round(1.9 - 0.99**t, 3)] for t, dip in test.rows()]
    found = fit(workbook(Test=title + rows), model="hvorslev", column=2)
    assert_is_the_well(found, test)
    assert found.case.report.well == "A-2"


def test_each_table_on_a_page_has_the_details_that_stand_over_it(test, write):
    other = TITLE.replace("MW-4", "MW-3").replace("6 - 9", "12 - 13") + "\nTop of aquifer (m),11"
    path = write(test.text(other, static=7) + "\n" + test.text(TITLE))
    assert_is_the_well(fit(path, model="hvorslev", column=4), test)
    assert record_case(path, column=2).well.top == 12


def test_readings_without_a_unit_take_that_of_the_level_among_them(test, write):
    title = TITLE.replace("(m btoc),3.1", "(ft btoc),10.1706")
    found = fit(write(test.text(title, "Time (s),DTW btoc", size=0.3048)), model="hvorslev")
    assert_is_the_well(found, test)
    assert codes(found) == {"unit-assumed"}


def test_the_details_sheet_of_another_well_is_not_used(test, workbook):
    table = [["Well", "B-2"], ["Time (s)", "Depth to water (m)"], *test.rows()]
    other = [["Well", "B-1"], ["Screen (m)", "2-4"], ["Casing diameter (mm)", 50]]
    for sheets in ({"One": other, "Two": table}, {"Details": other, "B-2": table[1:]}):
        with pytest.raises(InputError, match="`top`.* missing"):
            fit(workbook(**sheets))


AQUIFER = {"top": 10, "bottom": 20, "aquifer_top": 10, "aquifer_base": 20, "hole_diameter": 0.2}


def pumped(steps, minutes, flow):
    """Theis's drawdown 25 m away, where K is 1e-4 m/s. `steps` are in min and L/s."""
    changes = zip([t for t, _ in steps], np.diff([0, *(q for _, q in steps)]), strict=True)
    drawdown = sum(
        rate / 1000 / (4e-3 * np.pi) * exp1(25**2 * 1e-4 / (0.24 * np.maximum(minutes - at, 1e-9)))
        for at, rate in changes
    )
    rows = "".join(f"{t:g},{4 + s:.4f},{flow(t)}\n" for t, s in zip(minutes, drawdown, strict=True))
    return f"Distance (m),25\nRest level (m),4\nTime (min),Depth to water (m),Flow (L/s)\n{rows}"


@pytest.mark.parametrize("steps", [[(0, 5)], [(0, 5), (120, 0)], [(0, 3), (120, 6)]])
@pytest.mark.parametrize("side", ["left", "right"])
def test_a_column_of_flows_gives_the_steps_whichever_row_has_the_change(write, steps, side):
    minutes = np.array(
        [0, 1, 2, 4, 8, 15, 30, 60, 90, 120, 121, 122, 124, 128, 135, 150, 180, 240.0]
    )
    times, rates = zip(*steps, strict=True)
    text = pumped(steps, minutes, lambda t: rates[max(np.searchsorted(times, t, side) - 1, 0)])
    found = fit(write(text), model="theis", **AQUIFER)
    assert np.array(found.case.steps) == pytest.approx(np.array(steps) * [60, 1e-3])
    assert found.parameters["k"].value == pytest.approx(1e-4, rel=0.005)
    assert "file-overruled" in codes(fit(write(text), model="theis", rate=9e-3, **AQUIFER))


def test_a_rate_on_a_form_does_not_make_a_slug_test_a_pumping_one(test, write):
    case = record_case(write(test.text(TITLE + "\nFlow rate (L/min),2")))
    assert (case.test.kind, "'Flow rate (L/min)' (B7) is not used" in case.warnings[0]) == (
        "slug",
        True,
    )
    found = fit(
        write(test.text(TITLE + "\nFlow rate (L/min),2\nDistance (m),12")), model="hvorslev"
    )
    assert_is_the_well(found, test)
