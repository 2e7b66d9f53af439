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
    assert first.number("top", "length") == pytest.approx(3.2004)
    assert [row.number("casing_diameter", "length") for row in found.rows] == [0.05, 0.0508, None]
    assert third.text("model") is None
    assert "Did you mean 'model'" in found.warnings[0]
    with pytest.raises(InputError, match="line 5, column 'Top .ft.': 'deep'"):
        second.number("top", "length")
