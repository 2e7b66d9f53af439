import pytest

from slugcorr import InputError
from slugcorr.io.tabular.entries import read_entries

NAMES = ("well", "record", "top", "casing_diameter", "model")
SHEET = """Site 4
Well;Record;Top (ft);Casing diameter;Modle
MW-1;a.csv;10,5;50 mm;cooper

MW-2;b.csv;deep;2″
MW-3;c.csv
"""


def test_a_site_sheet(write):
    found = read_entries(write(SHEET), NAMES)
    first, second, third = found.rows
    assert [(row.line, row.text("well")) for row in found.rows] == [
        (3, "MW-1"),
        (5, "MW-2"),
        (6, "MW-3"),
    ]
    assert first.quantity("top", "length", True) == "10.5 ft"
    assert [row.quantity("casing_diameter", "length", False) for row in (first, second)] == [
        "50 mm",
        '2 "',
    ]
    assert third.text("model") is None
    assert "Did you mean 'model'" in found.warnings[0]
    with pytest.raises(InputError, match="line 5, column 'Top .ft.': 'deep'"):
        second.quantity("top", "length", True)
