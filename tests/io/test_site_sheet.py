from datetime import datetime

import openpyxl

from slugcorr import Reading
from slugcorr.io.sites import read_site

SHEET = "well,record,top,bottom,kind\nA,a.csv,8,11,\n"


def test_a_missing_bottom_does_not_make_a_tube(write):
    rows, _ = read_site(write(SHEET + "B,b.csv,6,n/a,\nC,c.csv,6,,tube"), Reading())
    assert [row.error and "line 3 has no bottom" in row.error for row in rows] == [None, True, None]


def test_a_total_is_named_and_left_out(write):
    rows, entries = read_site(write(SHEET + "Total,,8,11,"), Reading())
    assert [row.name for row in rows] == ["A"]
    assert "Line 3" in entries.warnings[0]


def test_a_guessed_code_page_is_named(write):
    _, entries = read_site(write(SHEET.replace("A", "Süd"), encoding="cp1252"), Reading())
    assert "'Süd'" in entries.warnings[0]


def test_a_workbook_gives_the_bare_date(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["well", "record", "date", "top"])
    book.active.append(["A", "a.csv", datetime(2025, 6, 17), 8])
    book.save(tmp_path / "wells.xlsx")
    assert (
        read_site(tmp_path / "wells.xlsx", Reading())[0][0].settings["date"].value == "2025-06-17"
    )
