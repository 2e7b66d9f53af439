from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from slugcorr import InputError, Reading, read_record

MINUTE = 1 / 1440  # as a spreadsheet counts


def book(headings, *columns):
    """Each column is its cells and their number format."""
    made, content = openpyxl.Workbook(), BytesIO()
    made.active.append(headings)
    for at, (cells, number_format) in enumerate(columns, 1):
        for row, value in enumerate(cells, 2):
            made.active.cell(row, at, value).number_format = number_format
    made.save(content)
    return content.getvalue()


HEADS = [0.8, 0.4, 0.2], "General"


@pytest.mark.parametrize(
    ("heading", "minutes", "number_format"),
    [
        ("Elapsed (mm:ss)", [0, 1, 84], "[mm]:ss"),
        ("Time", [0, 0.5, 2], "mm:ss.0"),
        ("Elapsed", [0, 600, 4200], "h:mm:ss"),
        ("Elapsed", [0, 600, 100_000], "h:mm:ss"),
        ("Elapsed", [0, 600, 4200], "[h]:mm:ss"),
        ("Time", [540, 545, 600], "h:mm"),
        ("Elapsed (h:mm)", [0, 5, 90], "h:mm"),
    ],
)
def test_a_duration_is_read_by_its_format(write, heading, minutes, number_format):
    content = book([heading, "Head (m)"], ([m * MINUTE for m in minutes], number_format), HEADS)
    assert read_record(write(content)).times == pytest.approx(
        [60 * (m - minutes[0]) for m in minutes]
    )


def test_minutes_that_were_taken_for_hours_are_refused(write):
    path = write(book(["Time (min)", "Head (m)"], ([0, 30 * MINUTE, 90 * MINUTE], "h:mm"), HEADS))
    with pytest.raises(InputError, match="time_unit=.mm:ss"):
        read_record(path)
    assert read_record(path, Reading(time_unit="mm:ss")).times.tolist() == [0, 30, 90]
    assert read_record(path, Reading(time_unit="hh:mm")).times.tolist() == [0, 1800, 5400]


@pytest.mark.parametrize(
    ("cells", "number_format"), [([1, 0.5, 0.25], "0%"), ([100, 50, 25], '0"%"')]
)
@pytest.mark.parametrize("heading", ["H/H0 (%)", "H/H0"])
def test_a_percentage_is_divided_once(write, heading, cells, number_format):
    content = book(["Time (s)", heading], ([0, 5, 10], "0"), (cells, number_format))
    assert read_record(write(content)).heads == pytest.approx([1, 0.5, 0.25])


def test_formulas_without_values_are_refused_where_they_are_needed(write):
    counter, formulas = ([0, 5, 10], "0"), (["=A2*2", "=A3*2", "=A4*2"], "0")
    with pytest.raises(InputError, match="line 2.*formula has no saved value.*save it"):
        read_record(write(book(["N", "Time (s)", "Head (m)"], counter, formulas, HEADS)))
    unneeded = book(["Time (s)", "H/H0", "Head (m)"], counter, formulas, HEADS)
    assert read_record(write(unneeded)).heads.tolist() == HEADS[0]


@pytest.mark.parametrize("name", ["old.xls", "open.ods"])
def test_other_workbooks_whatever_they_are_called(write, name):
    content = (Path(__file__).parent / "samples" / name).read_bytes()
    record = read_record(write(content))
    assert (record.times[[1, -1]].tolist(), record.heads[:2].tolist()) == ([5, 420], [0.8, 0.736])
    with pytest.raises(InputError, match="not a readable workbook"):
        read_record(write(content[:600]))
