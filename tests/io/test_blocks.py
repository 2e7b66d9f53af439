"""Every row is used or named, every head has its own clock, and every stated unit counts."""

import re

import pytest

from slugcorr import InputError, Reading, read_record
from slugcorr.io.records import record_columns

TIMES, HEADS = [0, 30, 60, 90, 120, 180], [0.8, 0.6, 0.45, 0.34, 0.25, 0.14]


def rows(form, part=slice(None)):
    return "".join(
        form.format(t=t, min=t / 60, slow=7 * t, h=h, cm=100 * h, ft=h / 0.3048, dtw=3 - h, n=n)
        + "\n"
        for n, (t, h) in list(enumerate(zip(TIMES, HEADS, strict=True), 1))[part]
    )


FIRST, REST = slice(3), slice(3, None)
READ = {
    "seconds, then minutes": "Time (s),Head (m)\n" + rows("{t},{h}", FIRST) + "\nTime (min),Head (cm)\n" + rows("{min},{cm}", REST),
    "new units alone": "Time,Head\ns,m\n" + rows("{t},{h}", FIRST) + "min,m\n" + rows("{min},{h}", REST),
    "new unit in a note": "Time (s),Head (m)\n" + rows("{t},{h}", FIRST) + "Time in minutes from here\n" + rows("{min},{h}", REST),
    "page headings": "Time (min),Head (m)\n" + rows("{min},{h}", FIRST) + "\nTime,Head\n" + rows("{min},{h}", REST),
    "columns swapped": "Time (s),Head (m)\n" + rows("{t},{h}", FIRST) + "Head (m),Time (s)\n" + rows("{h},{t}", REST),
    "wrapped sheet": "Time (s),Head (m),Time (s),Head (m)\n0,0.8,90,0.34\n30,0.6,120,0.25\n60,0.45,180,0.14",
    "remark": "Time (s),Head (m)\n" + rows("{t},{h}", FIRST) + "rain began,heavy\n" + rows("{t},{h}", REST),
    "commented, other separator": "# time (min), head (ft)\n" + rows("{min}\t{ft}"),
    "commented with units": "# time  head\n# min  cm\n" + rows("{min} {cm}"),
    "commented, same separator": "#time_min,head_cm\n" + rows("{min},{cm}"),
    "underlined": "Elapsed (min),Feet H2O\n-----,-----\n" + rows("{min},{ft}"),
    "underlined with spaces": "  Elapsed time    Water level\n     (min)           (cm)\n  ============    ===========\n" + rows("  {min}   {cm}"),
    "markdown": "| Time (min) | Head (cm) |\n|---|---|\n" + rows("| {min} | {cm} |"),
    "two rows of names": "Elapsed,Water\ntime,level\n(min),(cm)\n" + rows("{min},{cm}"),
    "units above": "min,cm\nTime,Head\n" + rows("{min},{cm}"),
    "label above": "Time units:,minutes\nHead units:,cm\nTime,Head\n" + rows("{min},{cm}"),
    "label without a colon": "Time unit,min\nLevel unit,cm\nTime,Head\n" + rows("{min},{cm}"),
    "footnote": "Time,Head\n" + rows("{min},{ft}") + "\nNote: times in minutes, heads in feet\n",
    "title over no headings": "Times in minutes and all levels in centimetres\n" + rows("{min},{cm}"),
    "a note's own number": "Casing diameter (mm):,50\nInterval 5 min\nTime,Head\n" + rows("{t},{h}"),
    "logger's range": "Serial number\n123\nLEVEL\nRange 500.00 cm\nAltitude 4 m\nSeconds,LEVEL\n" + rows("{t},{cm}"),
    "details beside": "Well:,BH1,,Time (min),Head (cm)\n" + rows(",,,{min},{cm}"),
    "details above": "Well,Date,Static level (m),Top (m)\nBH1,2024-05-20,3.4,10\n\nTime (s),Head (m)\n" + rows("{t},{h}"),
    "summary below": "Time (s),Head (m)\n" + rows("{t},{h}") + "\nResults\nT0 (s),K (m/s)\n104,1e-5\n",
    "counter": "Reading,Time (min),Head (m)\n" + rows("{n},{min},{h}"),
    "day number": "Day,Time (min),Head (m)\n" + rows("1,{min},{h}"),
    "worked-out times": "sqrt t,Time (s),Time (min),Head (m),log h\n" + rows("1,{t},{min},{h},2"),
    "two units": "Time (s),Head (m),Head (ft)\n" + rows("{t},{h},{ft:.3f}"),
    "static in a column": "Time (s),Water level (m),Reference level (m)\n" + rows("{t},{h},3"),
    "times in parts": "Time,Head (m)\n0 s,0.8\n30 s,0.6\n1 min,0.45\n1 min 30 s,0.34\n2 min,0.25\n3m00s,0.14",
    "remarks between spaces": "Stopwatch   Head\n(min)   (cm)\n0  80  <- 2 litres poured in\n" + rows("{min}  {cm}", slice(1, None)),
    "units between spaces": rows("{min} min   {cm} cm"),
    "units in columns": "Time,Unit,Head,Unit\n" + rows("{t},s,{cm},cm", FIRST) + rows("{min},min,{cm},cm", REST),
    "minute marks": "Chrono   Niveau (m)\n" + "".join(f"{t // 60}'{t % 60:02}\"   {h}\n" for t, h in zip(TIMES, HEADS, strict=True)),
    "words beside the unit": "Time (s),水位（管頭からの深さ cm）\n" + rows("{t},{cm}"),
    "a remark that is a unit": "Pressure sensor, mb range\nTime,Head,Note\n" + rows("{t},{h},in"),
    "a well for a heading": "Time (s),Well (cm)\n" + rows("{t},{cm}"),
    "prose over other words": "# Old mill, May 2024. Water table at 4 m.\nx (min),y (cm)\n" + rows("{min},{cm}"),
    "units above and below": "(s),(m),,Time,Head\nTime,Head,,min,cm\n0,0.8,,1.5,34\n30,0.6,,2,25\n60,0.45,,3,14",
    "a rule beside names": "Time in min,Head in cm,(s),(m)\n-----,-----,Time,Head\n0,80,90,0.34\n0.5,60,120,0.25\n1,45,180,0.14",
    "full width": "時間（分），水位（ｃｍ）\n" + rows("{min}，{cm}").translate({c: c + 0xFEE0 for c in b".0123456789"}),
}  # fmt: skip


@pytest.mark.parametrize("name", READ)
def test_a_layout_gives_the_readings(write, name):
    record = read_record(write(READ[name], encoding="cp932"))
    assert record.times == pytest.approx(TIMES)
    assert record.heads == pytest.approx(HEADS)


TWO_TESTS = {
    "side by side": ("t A (s),head A (m),t B (s),head B (m)\n" + rows("{slow},{h},{t},{h}"), 4),
    "with a gap": ("Test 1,,,Test 2,\nTime (s),Head (m),,Time (min),Head (cm)\n" + rows("{slow},{h},,{min},{cm}"), 5),
    "heads first": ("Head (m),Time (s),Head (m),Time (s)\n" + rows("{h},{slow},{h},{t}"), 3),
    "wells' names": ("Time (s),MW1 (m),Time (s),MW2 (m)\n" + rows("{slow},{h},{t},{h}"), 4),
    "one starts lower": ("Time (s),Head (m),,,\n0,0.9,,Time (min),Head (cm)\n" + rows("{n},{h},,{min},{cm}"), 5),
    "stacked": ("Falling\nTime (s),Head (m)\n" + rows("{slow},{h}") + "Rising\nTime (min),Head (m)\n" + rows("{min},{h}"), 4),
    "stacked under titles": ("Time (s),Head (m)\n" + rows("{slow},{h}") + "Second test\n" + rows("{t},{h}"), 4),
    "stacked, no headings": (rows("{slow},{h}") + "\n" + rows("{t},{h}"), 4),
}  # fmt: skip


@pytest.mark.parametrize("name", TWO_TESTS)
def test_the_user_chooses_between_two_tests(write, name):
    text, column = TWO_TESTS[name]
    with pytest.raises(InputError, match=rf"line \d+.*column={column} for"):
        read_record(write(text))
    record = read_record(write(text), Reading(column=str(column)))
    assert record.times == pytest.approx(TIMES)
    assert record.heads == pytest.approx(HEADS)
    assert re.search(r"not used: lines \d", " ".join(record.warnings))
    assert column in record_columns(write(text))


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("Time (s),Depth to water (m),Pressure (kPa)\n" + rows("{t},,{h}"), None, "'Depth to water .m.' holds no"),
        ("N,Time (s),Head (m)\n" + rows("{n},,{h}"), None, "'Time .s.' holds no times"),
        ("Lfd,Head (m)\n" + rows("{n},{h}"), None, "time_column"),
        (rows("{n},{t},{h}"), "3", "only count the rows"),
        (rows("{slow},{h},{t},{h}"), "4", "could each be the time"),
        ("Time (s),Elapsed (min),Head (m)\n" + rows("{t},{slow},{h}"), None, "different times"),
        ("Time (s),Level (m),Drawdown (m)\n0,5,0\n1,4,3\n2,3,1\n3,2,2", None, "could each hold"),
        ("Well,Time (s),Head (m)\n" + rows("A,{t},{h}") + rows("B,{t},{h}"), None, "line 8.*'A' to 'B'"),
        ("Times in min\nTimes in hours\nTime,Head\n" + rows("{t},{h}"), None, "line 1.*line 2.*time_unit"),
        ("Time,Head\n0,1\n30 s,.8\n1 min,.6\n2,.4", None, "line 5.*no unit"),
    ],
)  # fmt: skip
def test_nothing_stands_in_and_nothing_is_guessed(write, text, column, message):
    with pytest.raises(InputError, match=message):
        read_record(write(text), Reading(column=column))


@pytest.mark.parametrize(
    "row", ["# 45,0.5", "45;0.5", "45,", ",0.5", "Static level:,3.4", "Mean,0.4"]
)
@pytest.mark.parametrize("line", [1, 2, 5, 8])
def test_a_row_with_numbers_is_named_if_it_is_not_used(write, row, line):
    lines = ("Time (s),Head (m)\n" + rows("{t},{h}")).splitlines()
    lines.insert(line - 1, row)
    record = read_record(write("\n".join(lines)))
    assert record.heads == pytest.approx(HEADS)
    assert (
        f"line {line}" in " ".join(record.warnings)
        or f"3.4 from 'Static level' (B{line})" in record.taken
    )


@pytest.mark.parametrize(
    ("other", "form", "static"),
    [("Change (m)", "{h}", 3), ("H/H0", "{ft}", 3), ("Drop in level (m)", "{h}", None)],
)
def test_the_measured_column_is_preferred(write, other, form, static):
    record = read_record(
        write(f"Time (s),{other},Depth to water (m)\n" + rows("{t}," + form + ",{dtw}"))
    )
    assert 3 - record.heads == pytest.approx(HEADS)
    assert (record.quantity, record.static) == ("depth", static)


@pytest.mark.parametrize(
    ("quantity", "headings"),
    [
        ("depth", ["Level (mbTC)", "Wasserstand (m u. MP)", "Level m bgl", "Water level (m TOC)", "水位 GL-m", "Waterstand (m-mv)", "Water level below casing (m)", "Niveau (m/TN)"]),
        ("level", ["Sensor depth below water (m)", "Level (mAOD)", "Wasserstand (m ü. NN)", "Depth (m above sensor)", "Level (m above TOC)", "Stijghoogte (m NAP)", "Wasserstand (m ü. GOK)"]),
        ("displacement", ["Head (m below static)", "Level above static (m)"]),
    ],
)  # fmt: skip
def test_the_datum_decides_between_level_and_depth(write, quantity, headings):
    for heading in headings:
        record = read_record(write(f"Time (s),{heading}\n" + rows("{t},{h}")))
        assert (heading, record.quantity, record.warnings) == (heading, quantity, ())
        assert record.heads == pytest.approx(HEADS)


@pytest.mark.parametrize(
    "headings",
    ["Time (s),Displacement (ft),\n,MW-1,MW-2", ",Displacement (ft),\nTime (s),MW-1,MW-2"],
)
def test_a_merged_heading_spans_its_wells(write, headings):
    path = write(f"{headings}\n" + rows("{t},{h},{ft}"))
    with pytest.raises(InputError, match="`column`"):
        read_record(path)
    assert read_record(path, Reading(column="MW-2")).heads == pytest.approx(HEADS)


@pytest.mark.parametrize("form", ["{},{}", '"{}","{}"', "{}; {};", "  {}  {}"])
@pytest.mark.parametrize("odd", ["", "#", "n/a"])
def test_a_long_log_keeps_its_lines(write, monkeypatch, form, odd):
    monkeypatch.setattr("slugcorr.io.tabular.delimited.STRETCH", 200)
    lines = [form.format(t, -t / 8) for t in range(300)]
    lines[200] = {"": "", "#": "#" + lines[200], "n/a": form.format(200, "n/a")}[odd]
    record = read_record(write("\n".join([form.format("Time_s", "Head_m"), *lines])))
    assert record.times.tolist() == (-8 * record.heads).tolist() == [*range(200), *range(201, 300)]
    assert ("line 202" in " ".join(record.warnings)) == bool(odd)


def test_a_static_level_from_another_column_is_refused(write):
    record = read_record(write("Time (s),Level (mAOD),DTW (m)\n" + rows("{t},5{h},{dtw}")))
    record.require_static(3.0)
    with pytest.raises(InputError, match="suits column 2 'Level .mAOD.'.*`column`"):
        record.require_static(50.0)


def test_read_as_gives_lines_columns_and_units(write):
    assert read_record(write(READ["seconds, then minutes"])).taken == (
        "text separated by commas; "
        "lines 2-4: time from column 1 'Time (s)' in s, head from column 2 'Head (m)' in m; "
        "lines 7-9: time from column 1 'Time (min)' in min, head from column 2 'Head (cm)' in cm"
    )


def test_running_out_of_memory_gives_a_plain_message(run, write, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("slugcorr.io.records.read_source", exhausted)
    done = run("extract", write(READ["counter"]))
    assert (done.status, done.err.count("\n")) == (1, 1)
    assert "ran out of memory" in done.err
