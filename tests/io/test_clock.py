from datetime import datetime, timedelta

import numpy as np
import pytest

from slugcorr import InputError, Reading, read_record


def log(heading, stamps):
    return f"{heading},Level (m)\n" + "".join(f"{stamp},{n}.5\n" for n, stamp in enumerate(stamps))


def every(start, seconds, count, form):
    return [
        f"{datetime.fromisoformat(start) + timedelta(0, seconds * n):{form}}" for n in range(count)
    ]


HOUR = 3600
CLOCKS = {
    "the date stays": ("Date,Time", every("2024-03-12 23:58", 60, 5, "2024-03-12,%H:%M:%S"), 60, "midnight on line 4"),
    "the date once": ("Date,Time", ["2024-03-12,23:59:00", ",00:00:00", ",00:01:00"], 60, "midnight on line 3"),
    "past 24 hours": ("Elapsed", ["00:00:00", "20:00:00", "40:00:00"], 20 * HOUR, ""),
    "days and hours": ("Elapsed", ["0d 00:00:00", "0d 20:00:00", "1d 16:00:00"], 20 * HOUR, ""),
    "day number": ("Day,Time", ["1,09:00", "2,10:00", "3,11:00"], 25 * HOUR, ""),
    "twelve hours": ("Time", every("2024-03-12 11:00", 1800, 60, "%I:%M:%S"), 1800, "12-hour"),
    "twelve hours, dated": ("Date Time", every("2024-03-12 10:00", 1800, 90, "%Y-%m-%d %I:%M:%S"), 1800, "12-hour"),
    "twelve hours at night": ("Date Time", every("2024-03-12 23:50", 300, 5, "%Y-%m-%d %I:%M:%S"), 300, "12-hour"),
    "Spanish": ("Time", ["11:30:00 a. m.", "12:30:00 p. m.", "1:30:00 p. m."], HOUR, ""),
    "Swedish": ("Date Time", ["05/20/24 11:30:00 fm", "05/20/24 12:30:00 em", "05/20/24 01:30:00 em"], HOUR, ""),
    "Japanese": ("日時", ["2024/05/20 午前 11:30:00", "2024/05/20 午後 0:30:00", "2024/05/20 午後 1:30:00"], HOUR, ""),
    "spring": ("Date Time", [f"2024-03-31 {t}:00" for t in ("01:40", "01:50", "03:00", "03:10")], 600, "summer"),
    "autumn": ("Date Time", [f"2024-10-27 {t}:00" for t in ("02:40", "02:50", "02:00", "02:10")], 600, "summer"),
    "named zones": ("Date Time", ["2024-03-10 01:50:00 EST", "2024-03-10 03:00:00 EDT"], 600, ""),
    "underscores": ("Date,Time", ["2020_01_04,09:00:00", "2020_01_05,09:00:00"], 24 * HOUR, ""),
    "dots": ("Datum,Uhrzeit", ["20.05.2024,10.15.30", "20.05.2024,10.16.00"], 30, ""),
    "clock time": ("Clock time", ["09:15", "09:20", "09:25"], 300, ""),
    "stopwatch past an hour": ("Time (mm:ss)", ["0", "40:00", "1:20:00"], 2400, ""),
    "stopwatch past 24 minutes": ("Time (mm:ss)", ["0:00", "15:00", "30:00:00"], 900, ""),
    "minutes dot seconds": ("Time (min.sec)", ["0.00", "0.45", "1.3", "2.15"], 45, ""),
    "unit by the clock": ("Clock,Elapsed", ["09:00:00,0", "09:05:00,5", "09:10:00,10"], 300, "read in min"),
}  # fmt: skip


@pytest.mark.parametrize("name", CLOCKS)
def test_time_runs_on(write, name):
    heading, stamps, step, warning = CLOCKS[name]
    record = read_record(write(log(heading, stamps)))
    assert record.times == pytest.approx(step * np.arange(len(stamps)))
    assert warning in " ".join(record.warnings) if warning else not record.warnings


def test_an_hours_gap_on_another_day_is_kept_aloud(write):
    stamps = [f"2024-06-12 {t}:00" for t in ("01:40", "01:50", "03:00", "03:10")]
    record = read_record(write(log("Date Time", stamps)))
    assert record.times.tolist() == [0, 600, 4800, 5400]
    assert "gap of just one hour before line 4" in record.warnings[0]


def test_minutes_that_look_like_minutes_and_seconds_are_refused(write):
    path = write(log("Time (min)", ["0.15", "0.30", "1.00", "1.30", "2.30"]))
    with pytest.raises(InputError, match="time_unit=.mm:ss"):
        read_record(path)
    assert read_record(path, Reading(time_unit="mm:ss")).times.tolist() == [15, 30, 60, 90, 150]
    assert read_record(path, Reading(time_unit="min")).times[-1] == pytest.approx(138)


@pytest.mark.parametrize(
    ("heading", "stamps", "message"),
    [
        (
            "No,Date Time",
            ["1,05/20/24 01:00:00 qq", "2,05/20/24 01:00:05 qq"],
            "line 2.*not a date",
        ),
        ("Time (mm.ss)", ["0.30", "0.75"], "line 3.*'0.75'"),
        ("Clock,Elapsed (s)", ["09:00:00,0", "09:05:00,5", "09:10:00,10"], "time_column"),
        ("Date,Time", ["2024-05-20,09:00", "2024-05-20,02:00", "2024-05-21,03:00"], "12-hour"),
        ("Day", ["1", "1", "2"], "time_column"),
    ],
)
def test_a_clock_that_cannot_be_read_is_refused(write, heading, stamps, message):
    with pytest.raises(InputError, match=message):
        read_record(write(log(heading, stamps)))
