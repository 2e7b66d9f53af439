from datetime import datetime, time, timedelta
from io import BytesIO

import numpy as np
import openpyxl
import pytest

from slugcorr import InputError, Reading, read_record

TIMES, HEADS = [0, 30, 60, 90], [1.25, 0.625, 0.3, 0.15]
START = datetime(2024, 3, 25, 23, 59)


def table(heading, row, heads=HEADS):
    lines = (
        row.format(
            t=t, min=t / 60, h=h, cm=h * 100, kpa=h * 9.80665, at=START + timedelta(seconds=t)
        )
        for t, h in zip(TIMES, heads, strict=True)
    )
    return "\n".join([heading, *lines]) + "\n"


CLEAN = table("time (s),head (m)", "{t},{h}")
ORDINARY = {
    "no heading": table("", "{t} {h}"),
    "title": table("   well number F347031", "{t},{h}"),
    "comments": "# site 4, 2024\n" + CLEAN.replace("60,", "\n% pause\n,\n60,"),
    "commented heading": table("# time_min  head_cm", "{min}  {cm}"),
    "semicolons": table("Zeit [min];Absenkung [cm]", "{min};{cm}").replace(".", ","),
    "spaces and commas": table("Elapsed time (s) Water level (m)", "{t} {h}").replace(".", ","),
    "quoted commas": table("time,head", '"{t}","{h}"').replace(".", ","),
    "tabs and capitals": table("TIME (MIN)\tDRAWDOWN (CM)", "{min}\t{cm}"),
    "row of units": table("Site,BH1\nTested,2024-03-25\n\ntime,head\nmin,cm", "{min},{cm}"),
    "units in cells": table("time,head", "{min} min,{cm} cm"),
    "powers of ten": table("t,h", "{t},{cm}×10^-2"),
    "reversed and padded": table("No,Note,Level (m),Temp (°C),Seconds,", "1,ok,{h},9.5,{t},"),
    "pressure": table("time,Pressure (kPa)", "{t},{kpa}"),
    "level before pressure": table("time,Pressure (psi),Level (m)", "{t},14.2,{h}"),
    "ISO": table("timestamp,level", "{at:%Y-%m-%dT%H:%M:%S}Z,{h}"),
    "day first": table("Datum;Zeit;Pegel", "{at:%d.%m.%Y;%H:%M:%S};{h}"),
    "twelve hours": table("Date Time,Level", "{at:%m/%d/%y %I:%M:%S %p},{h}"),
    "month names": table("date,level", "{at:%d-%b-%Y %H:%M:%S},{h}"),
    "past midnight": table("time,level", "{at:%H:%M:%S},{h}"),
    "spaced dates": table("datetime level", "{at:%Y/%m/%d %H:%M:%S} {h}"),
    "stopwatch": "time (mm:ss),head\n0:00,1.25\n0:30,.625\n1:00,0.3\n1:30,0.15",
    "serial dates": "date,level\n"
    + "\n".join(f"{45376.5 + t / 86400:.9f},{h}" for t, h in zip(TIMES, HEADS, strict=True)),
    "summer time": "time,level\n2024-03-31T01:59:00+01:00,1.25\n2024-03-31T01:59:30+01:00,.625\n"
    "2024-03-31T03:00:00+02:00,.3\n2024-03-31T03:00:30+02:00,.15",
    "stopwatch beside a date": "Date,Time (min:sec),head\n"
    + "\n".join(f"2024-03-25,{t // 60}:{t % 60:02},{h}" for t, h in zip(TIMES, HEADS, strict=True)),
    "stopwatch through a spreadsheet": "Time (mm:ss),head\n00:00:00,1.25\n00:30:00,.625\n01:00:00,.3\n01:30:00,.15",
    "units in words": table(
        "Reading #,Minutes elapsed,Initial level,Level cm above sensor", "1,{min},4,{cm}"
    ),
    "French": table("Temps (min.);Niveau (cm)", "{min};{cm}"),
    "unit in a group's heading": table("Time (min),Water (cm)\nelapsed,level", "{min},{cm}"),
    "total": CLEAN + "Total,2.325\n",
}


def assert_clean(record):
    assert record.times == pytest.approx(TIMES)
    assert record.heads == pytest.approx(HEADS)


@pytest.mark.parametrize("name", ORDINARY)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-le", "\n"),
        ("cp1252", "\r"),
    ],
)
def test_an_ordinary_file_reads_as_a_clean_one(write, name, encoding, end):
    assert_clean(read_record(write(ORDINARY[name].replace("\n", end), encoding=encoding)))


def workbook(**pages):
    book, content = openpyxl.Workbook(), BytesIO()
    book.remove(book.active)
    for title, rows in pages.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "clock",
    [
        float,
        lambda t: START + timedelta(seconds=t),
        lambda t: time(9, t // 60, t % 60),
        lambda t: timedelta(seconds=t),
    ],
)
def test_workbooks(write, clock):
    rows = [["Field sheet"], [], ["Time", "Level (m)"], *zip(map(clock, TIMES), HEADS, strict=True)]
    assert_clean(read_record(write(workbook(Notes=[["rainy"]], Data=rows), "book.dat")))
    twice = write(workbook(First=rows, Second=rows), "book.xlsx")
    with pytest.raises(InputError, match="`sheet`.*First, Second"):
        read_record(twice)
    assert_clean(read_record(twice, Reading(sheet="Second")))


@pytest.mark.parametrize(
    ("text", "option", "reading"),
    [
        (table("time,Level A,Level B", "{t},7,{h}"), "`column`", Reading(column="level b")),
        (table("", "{t},7,{h}"), "`column`", Reading(column="3")),
        (table("", "{h},{t}"), "time_column", Reading(time_column="2")),
        (table("time,level (cubits)", "{t},{cm}"), "head_unit", Reading(head_unit="cm")),
        (table("time (ticks),level", "{min},{h}"), "time_unit", Reading(time_unit="min")),
        (ORDINARY["stopwatch"].replace(" (mm:ss)", ""), "mm:ss", Reading(time_unit="mm:ss")),
        (
            "time\thead (mm)\n0\t1,250\n30\t625\n60\t300\n90\t150",
            "decimal=.comma",
            Reading(decimal="point"),
        ),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(write, text, option, reading):
    with pytest.raises(InputError, match=option):
        read_record(write(text))
    assert_clean(read_record(write(text), reading))


def test_the_order_of_day_and_month_is_never_guessed_silently(write):
    one_day = write("date,level (m)\n01/02/2024 10:00,1\n01/02/2024 10:01,2\n")
    assert "date_order" in read_record(one_day).warnings[0]
    told = read_record(one_day, Reading(date_order="mdy"))
    assert (told.origin, told.warnings) == (datetime(2024, 1, 2, 10), ())
    overnight = write("date,level (m)\n01/02/2024 23:59,1\n01/03/2024 00:00,2\n")
    assert read_record(overnight).times[1] == 60
    with pytest.raises(InputError, match="date_order"):
        read_record(write("date,level\n01/02/2024 10:00,1\n03/04/2024 10:00,2\n"))


@pytest.mark.parametrize("cell", ["", "n/a", "NaN", "#VALUE!", "-9999"])
def test_a_missing_reading_is_left_out_aloud(write, cell):
    record = read_record(write(CLEAN.replace("0.625", cell)))
    assert record.times.tolist() == [0, 60, 90]
    assert "line 3" in record.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.625", "ca. 0.6", "line 3.*'ca. 0.6'"),
        ("0.625", "inf", "line 3"),
        ("0.625", "0.6.25", "line 3"),
        ("0.625", "0,625", "line 3 has more numbers"),
        ("0.625", '"0.625', "line 3 opens a quote"),
        ("60,", "6,", "line 4.*steps back"),
    ],
)
def test_a_garbled_row_is_refused_by_its_line(write, old, new, message):
    with pytest.raises(InputError, match=message):
        read_record(write(CLEAN.replace(old, new)))


def test_a_gap_in_a_spaced_row_does_not_shift_the_temperature_into_the_level(write):
    rows = (f"{t} {'' if t == 4 else 1.5} 12.6" for t in range(10))
    record = read_record(write("time level temperature\n" + "\n".join(rows)))
    assert record.heads.tolist() == [1.5] * 9
    assert "line 6" in record.warnings[-1]


def test_minutes_and_seconds_are_added_up_and_feet_and_inches_refused(write):
    text = "Hours,Min,Sec,DTW (m)\n0,0,0,4.5\n0,0,30,4.6\n0,1,0,4.7\n0,,30,4.8\n1,0,5,4.9"
    assert read_record(write(text)).times.tolist() == [0, 30, 60, 90, 3605]
    with pytest.raises(InputError, match="split over"):
        read_record(write("Time (s),DTW (ft),inches\n0,4,6\n30,4,11\n60,5,2"))


def test_stamps_coarser_than_the_readings_are_spread_aloud(write):
    rows = (f"10:00:{i // 4:02},{i}" for i in range(2, 23))
    record = read_record(write("time,level (m)\n" + "\n".join(rows)))
    assert np.diff(record.times) == pytest.approx(0.25)
    assert "spaced evenly" in record.warnings[0]


def test_the_files_own_unit_wins_aloud(write):
    record = read_record(write(CLEAN), Reading(head_unit="ft"))
    assert_clean(record)
    assert "'ft' is not used" in record.warnings[0]


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(301_000_000)
    with pytest.raises(InputError, match="limit of 300 MB"):
        read_record(tmp_path / "huge.csv")
