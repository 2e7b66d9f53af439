"""Workbooks as their users see them."""

import re
import zipfile
from io import BytesIO
from pathlib import Path

import pytest

from slugcorr import InputError, Reading, read_profile, read_record

SAMPLES = Path(__file__).parent / "samples"
TESTS = [
    ["method", "top", "bottom", "k", "unit", "casing_diameter", "hole_diameter"],
    ["screen", 5, 6, 0.1, "cm/s", 0.1],
    ["screen", 6, 7, 99],
    ["screen", 7, 8, 0.3],
]


def assert_as_seen(path):
    profile = read_profile(path)
    seen = [(one.top, one.k, one.casing_diameter, one.hole_diameter) for one in profile.tests]
    assert seen == [(5, 1e-3, 0.1, 0.1), (7, 3e-3, 0.1, 0.1)]
    assert re.search("hidden.*: line 3\\. ", " ".join(profile.warnings))


def test_merged_cells_fill_their_range_and_hidden_rows_are_left_out(workbook):
    def change(book):
        for cells in ("E2:E4", "F2:G4"):
            book["Tests"].merge_cells(cells)
        book["Tests"].row_dimensions[3].hidden = True

    assert_as_seen(workbook(change, Tests=TESTS))


def test_so_in_an_xls_file():
    assert_as_seen(SAMPLES / "merged.xls")


def test_so_in_an_ods_file(write):
    spans = {(1, 4): (3, 1), (1, 5): (3, 2)}

    def cell(row, column, value):
        size = ' table:number-rows-spanned="{}" table:number-columns-spanned="{}"'
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        spanned = size.format(*spans[row, column]) if (row, column) in spans else ""
        return f"<table:table-cell office:value-type={kind}{spanned}><text:p>{value}</text:p></table:table-cell>"

    rows = "".join(
        "<table:table-row" + ' table:visibility="collapse"' * (at == 2) + ">"
        + "".join(cell(at, *one) for one in enumerate(row)) + "</table:table-row>"
        for at, row in enumerate(TESTS)
    )  # fmt: skip
    content = BytesIO()
    with zipfile.ZipFile(SAMPLES / "open.ods") as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            xml = old.read(name).decode("latin-1")
            xml = re.sub("(?s)<table:table-row.*</table:table-row>", rows, xml)
            new.writestr(name, xml.encode("latin-1"))
    assert_as_seen(write(content.getvalue()))


def test_a_test_that_is_merged_over_two_rows_is_one_test(workbook):
    def change(book):
        for cells in ("A2:A3", "B2:B3", "C2:C3"):
            book["Tests"].merge_cells(cells)

    rows = [["top", "bottom", "k", "Step"], [5, 6, 1e-5, 1], ["", "", "", 2], [6, 7, 2e-5, 1]]
    assert [one.k for one in read_profile(workbook(change, Tests=rows)).tests] == [1e-5, 2e-5]


def test_what_is_hidden_is_named_in_a_refusal_and_when_it_is_asked_for(workbook):
    def change(book):
        book["New"].column_dimensions["B"].hidden = True
        book["Old"].sheet_state = "hidden"

    rows = [["Time (s)", "Head (m)"], [0, 1], [5, 0.5], [9, 0.3]]
    path = workbook(change, New=[[*row, "Notes"] for row in rows], Old=rows)
    with pytest.raises(InputError, match="hidden.*column B.*hidden sheets.*'Old'"):
        read_record(path)
    assert "'Old' is hidden" in read_record(path, Reading(sheet="Old")).warnings[0]
