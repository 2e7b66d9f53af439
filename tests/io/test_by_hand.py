"""What people type and lay out by hand gives the right values, or is refused with its cause."""

import zipfile
from io import BytesIO

import numpy as np
import openpyxl
import pytest

from slugcorr import InputError, Reading, read_profile, read_record

MINUTES, HEADS = [0, 1, 5, 10, 20, 45], [0.8, 0.72, 0.48, 0.29, 0.11, 0.01]
TESTS = [(5, 6.5, 1.2e-5), (6.5, 8, 4.4e-6), (8, 9.5, 8.1e-6)]
PIEZOMETERS = Reading(method="piezometer")


def log(above, form, below=""):
    """Readings from 09:50 on, by the hour H and minute M, or by the elapsed minutes m."""
    rows = (
        form.format(m=m, H=(590 + m) // 60, M=(590 + m) % 60, h=h, cm=round(100 * h))
        for m, h in zip(MINUTES, HEADS, strict=True)
    )
    return "\n".join([above, *rows, below])


def table(above, form, below=""):
    """Tests from a to b, with k in m/s, in μm/s (u), in cm/s (c) or in m/day (d)."""
    rows = (
        form.format(a=a, b=b, mid=(a + b) / 2, level=50 - a, k=k, u=f"{k * 1e6:.1f}", c=f"{k * 100:.1e}", d=f"{k * 86400:.5f}")
        for a, b, k in TESTS
    )  # fmt: skip
    return "\n".join([above, *rows, below])


def assert_readings(record):
    assert record.times == pytest.approx(60 * np.array(MINUTES))
    assert record.heads == pytest.approx(HEADS)


def assert_tests(profile):
    np.testing.assert_allclose([(t.top, t.bottom, t.k) for t in profile.tests], TESTS)


RECORDS = {
    "10h05": log("Heure;Niveau (m)", "{H}h{M:02};{h}").replace("10h00", "10h"),
    "10 h 05 min 00 s": log("Heure;Niveau (m)", "{H} h {M:02} min 00 s;{h}"),
    "10h05 after a date": log("Date;Niveau (m)", "14/03/2024 {H}h{M:02};{h}"),
    "10時05分": log("時刻,水位(m)", "{H}時{M:02}分,{h}"),
    "10.05": log("Uhrzeit;Pegel (m)", "{H}.{M:02};{h}"),
    "10.05 Uhr": log("Uhrzeit;Pegel (m)", "{H}.{M:02} Uhr;{h}"),
    "1005": log("Time (hhmm),Head (m)", "{H:02}{M:02},{h}"),
    "100500": log("Time (hhmmss),Head (m)", "{H:02}{M:02}00,{h}"),
    "1005 beside minutes": log("Time (hrs),Elapsed (min),Head (m)", "{H:02}{M:02},{m},{h}"),
    "hour and minute": log("Hour,Minute,Head (m)", "{H},{M},{h}"),
    "root of time": log("√t (min^0.5),Elapsed (min),ln(h),Head (m)", "{m},{m},-{cm},{h}"),
    "steps": log("t (min),Change since last (m),Level (m)", "{m},{M},{h}"),
    "units run on": log("経過時間分,水位cm", "{m},{cm}"),
    "camel case": log("TimeMin,HeadCm", "{m},{cm}"),
    "length units": log("Time units:,min\nLength units:,cm\nTime,Head", "{m},{cm}"),
    "a sentence": log("Rise is cm above the static level; time is minutes\nTime;Rise", "{m};{cm}").replace("level;", "level,"),
    "planned and actual": log("Planned time (min),Actual time (min),Head (m)", "{m}.1,{m},{h}"),
    "fitted and measured": log("Time (min),Fitted level (m),Head (m)", "{m},{cm},{h}"),
    "cms": log("Minutos;Descenso cms", "{m};{cm}"),
    "Zeit (Uhr)": log("Zeit (Uhr);Pegel (m)", "{H}:{M:02};{h}"),
    "a k in the title": log("Expected K 2 x 10-6 m/s\nTime (min),Head (m)", "{m},{h}"),
    "a unit in a name": log("Site: Three Feet Farm\nTime (min),Head", "{m},{h}"),
    "a detail beside": log("Time (min),Head (m),,", "{m},{h},,Depth to water (ft)"),
}  # fmt: skip


@pytest.mark.parametrize("name", RECORDS)
def test_a_record_is_read(write, name):
    assert_readings(read_record(write(RECORDS[name])))


@pytest.mark.parametrize(
    ("text", "cause", "settled"),
    [
        (log("Time (hrs),Head (m)", "{H:02}{M:02},{h}"), "'0950'.*clock", Reading(time_unit="hh:mm")),
        (log("Time,Head (m)", "{H:02}{M:02} hrs,{h}"), "clock", Reading(time_unit="hh:mm")),
        (log("Time,Head (m)", "{H:02}{M:02}00,{h}"), "clock", Reading(time_unit="hh:mm")),
        (log("Time,Head (m)", "{H}.{M:02},{h}"), "clock", Reading(time_unit="hh:mm")),
        (log("Tape marked in centimetres\nTime (min),Head", "{m},{cm}"), "line 1.*head_unit", Reading(head_unit="cm")),
        (log("Time*,Head (m)", "{m},{h}", "* minutes"), "line 8.*time_unit", Reading(time_unit="min")),
        (log("Time (min),Head,Remarks", "{m},{cm},head in cm"), "line 2.*head_unit", Reading(head_unit="cm")),
        (log("Time (min),Head (m)", "{m},{h}*", "* in feet"), "footnote on line 8", None),
        (log("Time (min),Head x100 (m)", "{m},{cm}"), "x100.*not known", Reading(head_unit="cm")),
        (log("Time (min),Head (m)\n,x10-2", "{m},{cm}"), "line 2.*power of ten", None),
        (log("Time (min),% recovery", "{m},{cm}"), "percent", None),
        (log("Time,Head (m)", "20240314{H:02}{M:02},{h}"), "dates without separators", None),
        ("Time (s),0,15,30,60\nHead (m),0.8,0.6,0.5,0.3", "lines 1-2 runs across", None),
    ],
)  # fmt: skip
def test_a_record_with_two_readings_is_refused(write, text, cause, settled):
    with pytest.raises(InputError, match=cause):
        read_record(write(text))
    if settled:
        assert_readings(read_record(write(text), settled))


def test_a_footnote_is_quoted(write):
    text = log("Time (min),Head (m)", "{m},{h}", "* tape wet").replace("0.48", "0.48*")
    record = read_record(write(text))
    assert_readings(record)
    assert "line 4, column 'Head (m)'. Line 8 says '* tape wet'" in " ".join(record.warnings)


PROFILES = {
    "top and length": table("Top of section (m),Section length (m),k", "{a},1.5,{k}"),
    "base and length": table("Base (m),Length (cm),k", "{b},150,{k}"),
    "middle and length": table("Mid depth (m),Test length (m),k", "{mid},1.5,{k}"),
    "a range and its length": table("Depth (m),Mid depth (m),Length (m),k", "{a}-{b},{mid},1.5,{k}"),
    "a range over three cells": table("深度(m),,,透水係数(cm/s)", "{a},～,{b},{c}"),
    "a range over two cells": table("Depth (m),,k", "{a},{b},{k}"),
    "a range between spaces": table("Interval    K, cm/sec", "{a} - {b}    {c}"),
    "a stop for times": table("de;à;Perméabilité", "{a};{b};{u}.10-6").replace(".", ",").replace(",10-", ".10-"),
    "a space for times": table("top,bottom,k", "{a},{b},{u} 10-6").replace("12.0 ", "12."),
    "footnote marks": table("top,bottom,k", "{a},{b},{k} (1)", "(1) mean of two runs"),
    "a power and a unit beside": table("top,bottom,k,,", "{a},{b},{u},x10-4,cm/s"),
    "a unit under any heading": table("top,bottom,k,Dim.", "{a},{b},{c},cm/s"),
    "a column of factors": table("top,bottom,k (m/s),Factor", "{a},{b},{u},1e-6"),
    "a power before the unit": table("top,bottom,k E-6 m/s", "{a},{b},{u}"),
    "a power outside the brackets": table("top,bottom,k 10^-4 (cm/s)", "{a},{b},{u}"),
    "a power after the unit": table("top,bottom,k (m/s x 10-6)", "{a},{b},{u}"),
    "a unit in words": table("top,bottom,k", "{a},{b},{d}", "K in metres per day"),
    "a unit with a space": table("top,bottom,k", "{a},{b},{d}", "K in m d-1"),
    "merged headings": table("Test,Depth (m),,k (cm s-1)\n,from,to,", "T,{a},{b},{c}"),
    "a merged unit": table("Depth cm,,k\ntop,bottom,", "{a}e2,{b}e2,{k}"),
    "a unit run on": table("top,bottom,透水係数cm/s", "{a},{b},{c}"),
    "a span of days": table("Tested in 10-12 days\ntop,bottom,k (m/d)", "{a},{b},{d}"),
    "another speed": table("top,bottom,k (m/s),Remarks", "{a},{b},{k},velocity in cm/s"),
    "a mean with depths": table("Test,top,bottom,k", "T,{a},{b},{k}", "Average,5,9.5,7.5e-6"),
    "ditto": table("Hole,top,bottom,k", "〃,{a},{b},{k}").replace("〃", "BH1", 1),
}  # fmt: skip


@pytest.mark.parametrize("name", PROFILES)
def test_a_profile_is_read(write, name):
    assert_tests(read_profile(write(PROFILES[name]), PIEZOMETERS))


def test_a_length_runs_down_from_an_elevation(write):
    path = write(table("Top (m AOD),Length (m),k", "{level},1.5,{k}"))
    assert_tests(read_profile(path, Reading(method="piezometer", ground_level=50)))


def test_a_bound_may_have_a_cell_of_its_own(write):
    profile = read_profile(write("top,bottom,,k\n5,6,<,1e-8\n6,7,,2e-6"), PIEZOMETERS)
    assert [test.bound for test in profile.tests] == ["below", None]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table("Depth (m),Length (m),k", "{a},1.5,{k}"), "the top, the middle or the bottom"),
        (table("top,bottom,k,exp", "{a},{b},{u},-6"), "'exp' may hold the power"),
        (table("k values x 10-6 m/s\ntop,bottom,k", "{a},{b},{u}"), "line 1.*power of ten"),
        (table("top,bottom,k (10-6 m/s)", "{a},{b},{k}"), "others in its cells"),
        (table("top,bottom,k,Remarks", "{a},{b},{c},k in cm/s"), "line 2: the remark"),
        (table("top,bottom,K_md", "{a},{b},{d}"), "'md' is not a known unit"),
        (table("top,bottom,k x 1000 (cm/s)", "{a},{b},{u}"), "not a known unit"),
        (table("top,bottom,log10 K", "{a},{b},-5"), "logarithms"),
        (table("Point,top,bottom,k", "BH{a:.0f},{a},{b},{k}"), "`borehole`"),
        ("Top,5,6,7\nBottom,6,7,8\nk,1e-5,2e-5,3e-5", "runs across"),
    ],
)
def test_a_profile_with_two_readings_is_refused(write, text, cause):
    with pytest.raises(InputError, match=cause):
        read_profile(write(text), PIEZOMETERS)


def xlsx(headings, rows, formats):
    book, content = openpyxl.Workbook(), BytesIO()
    book.active.append(headings)
    for row in rows:
        book.active.append(row)
        for cell, form in zip(book.active[book.active.max_row], formats, strict=True):
            cell.number_format = form
    book.save(content)
    return content.getvalue()


def test_a_number_format_gives_a_unit_or_a_power(write):
    rows = [(m, 100 * h) for m, h in zip(MINUTES, HEADS, strict=True)]
    content = xlsx(["Time", "Head"], rows, ['General" min"', r"0.0\ \c\m;[Red]-0.0"])
    assert_readings(read_record(write(content)))
    rows = [(a, b, k * 1e6) for a, b, k in TESTS]
    content = xlsx(["top", "bottom", "k"], rows, ['"GL-"0.0" m"', "0.0_ ", '0.0"×10-4 cm/s"'])
    assert_tests(read_profile(write(content), PIEZOMETERS))


def test_an_ods_cell_shows_its_unit(write):
    number = '<table:table-cell office:value-type="float" office:value="{0}"><text:p>{0} {1}</text:p></table:table-cell>'
    word = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = [word.format("Time") + word.format("Head")] + [
        number.format(m, "min") + number.format(round(100 * h), "cm")
        for m, h in zip(MINUTES, HEADS, strict=True)
    ]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    gap = '<table:table-cell table:number-columns-repeated="2"/>'
    body = "".join(f"<table:table-row>{gap}{row}</table:table-row>" for row in rows)
    content = BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S"><table:table-row table:number-rows-repeated="2">{gap}'
            f"</table:table-row>{body}</table:table></office:spreadsheet></office:body>"
            "</office:document-content>",
        )
    assert_readings(read_record(write(content.getvalue())))
