"""Known data, laid out at random, comes back as it was, or is refused for a cause that is named."""

import random
import re
from datetime import datetime, timedelta
from io import BytesIO

import numpy as np
import openpyxl
import pytest

from slugcorr import InputError, Reading, read_record
from slugcorr.io.profiles import read_boreholes

FILES = 200
CAUSE = r"--[a-z]+|line \d+|column '"
TIME_UNITS = {"s": 1, "sec": 1, "min": 60, "minutes": 60, "h": 3600}
LENGTH_UNITS = {"m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}
K_UNITS = {"m/s": 1, "cm/s": 0.01, "m/d": 1 / 86400, "ft/day": 0.3048 / 86400, "ms-1": 1, "m/y": 1 / 31557600}  # fmt: skip
ELAPSED = ["Time", "Elapsed time", "t", "Zeit", "Temps", "Tiempo", "Tijd", "経過時間"]
HEADS = {
    "level": ["Water level", "Wasserstand", "Niveau", "Nivel", "Waterstand", "水位"],
    "depth": ["Depth to water", "DTW", "Abstich"],
    "displacement": ["Displacement", "Drawdown", "Absenkung", "Rabattement", "Verlaging"],
}
PROFILE_HEADINGS = [
    ("method", "top", "bottom", "k"),
    ("Test type", "Top of test section", "Base of test section", "Hydraulic conductivity"),
    ("Versuchsart", "Tiefe von", "Tiefe bis", "kf"),
    ("Type d'essai", "Profondeur haut", "Profondeur bas", "Perméabilité"),
    ("Tipo de ensayo", "Desde", "Hasta", "Permeabilidad"),
    ("Methode", "Van", "Tot", "Doorlatendheid"),
    ("試験方法", "上端深度", "下端深度", "透水係数"),
]


def headed(rng, names, units, stated):
    """Rows of headings, with the units in one of the places where people put them."""
    pairs = list(zip(names, units, strict=True))
    style = rng.choice(["()", "()", "[]", "in", "below", "above", "note"])
    if style == "note" and stated:
        return [[" and ".join(f"{what} in {unit}" for what, unit in stated)], list(names)]
    if style == "below" and all(units):
        return [list(names), list(units)]
    if style in ("below", "above"):
        rows = [list(names), [f"({unit})" if unit else "" for unit in units]]
        return rows if style == "below" else rows[::-1]
    form = {"[]": "{} [{}]", "in": "{} in {}"}.get(style, "{} ({})")
    rows = [[form.format(name, unit) if unit else name for name, unit in pairs]]
    return rows + [["-----"] * len(names)] * (rng.random() < 0.15)


def arranged(rng, tables):
    """Tables one under another, or side by side if they are alike in their number of headings."""
    depth = {sum(not any(isinstance(c, float) for c in row) for row in table) for table in tables}
    ragged = any(len(row) == 1 for table in tables for row in table)
    if len(depth) > 1 or ragged or rng.random() < 0.5:
        return [row for table in tables for row in table + [[]] * rng.randint(0, 2)]
    gap, rows = rng.randint(0, 1), []
    for at in range(max(map(len, tables))):
        rows.append([])
        for table in tables:
            rows[-1] += (table[at] if at < len(table) else [""] * len(table[-1])) + [""] * gap
    return rows


def saved(rng, rows):
    """The bytes of a file with these rows, under a title or not."""
    rows = rng.choice([[], [["Slug tests at the old mill"], []], [["Operator:", "J Smith"]]]) + rows
    if rng.random() < 0.08:
        book, content = openpyxl.Workbook(), BytesIO()
        for row in rows:
            book.active.append([cell if cell != "" else None for cell in row])
        book.save(content)
        return content.getvalue()
    separator, mark = rng.choice([",.", ",.", ";,", ";.", "\t.", "\t,", "|."])
    lines = (
        separator.join(f"{c:.9g}".replace(".", mark) if isinstance(c, float) else c for c in row)
        for row in rows
    )
    text = rng.choice(["\n", "\r\n"]).join(lines)
    legacy = "cp932" if re.search("[\u3040-\u9fff]", text) else "cp1252"
    try:
        return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", legacy]))
    except UnicodeEncodeError:
        return text.encode()


def clock_columns(rng, clock, start):
    """The names and units of the columns that tell the time, and a function that fills them."""
    if clock == "elapsed":
        unit = rng.choice(list(TIME_UNITS))
        return [rng.choice(ELAPSED)], [unit], lambda t: [t / TIME_UNITS[unit]]
    if clock == "stopwatch":
        return ["Elapsed"], ["mm:ss"], lambda t: [f"{t // 60}:{t % 60:02}"]
    if clock == "dotted":
        return ["Time"], ["min.sec"], lambda t: [f"{t // 60}.{t % 60:02}"]
    forms = {
        "stamp": ["%Y-%m-%d %H:%M:%S"],
        "american": ["%m/%d/%Y", "%I:%M:%S %p"],
        "german": ["%d.%m.%Y", "%H:%M:%S"],
        "stale date": [f"{start:%Y_%m_%d}", "%H:%M:%S"],
        "time of day": ["%H:%M:%S"],
        "twelve hours": ["%I:%M:%S"],
    }[clock]
    names = ["Date", "Time"][-len(forms) :]
    return names, [""] * len(forms), lambda t: [f"{start + timedelta(0, t):{f}}" for f in forms]


def record_table(rng, times, heads, quantity, clock, start):
    names, units, tell = clock_columns(rng, clock, start)
    unit = rng.choice(list(LENGTH_UNITS))
    stated = [("Times", units[0]), ("levels", unit)] if clock == "elapsed" else None
    names, units = [*names, rng.choice(HEADS[quantity])], [*units, unit]
    rows = [[*tell(t), h / LENGTH_UNITS[unit]] for t, h in zip(times, heads, strict=True)]
    if rng.random() < 0.3:
        names, units = ["No.", *names], ["", *units]
        rows = [[str(n), *row] for n, row in enumerate(rows, 1)]
    column = len(names)
    if rng.random() < 0.3:
        names, units = [*names, "Temperature"], [*units, "°C"]
        rows = [[*row, 11.5] for row in rows]
    return headed(rng, names, units, stated) + rows, column


def random_record(rng):
    """A file, its times and heads, its quantity, and whether it holds a second test too."""
    count, step = rng.randint(12, 30), rng.choice([2, 5, 15, 30, 60])
    times = [step * n for n in range(count)]
    quantity = rng.choice(list(HEADS))
    rest = 0.0 if quantity == "displacement" else rng.uniform(2, 20)
    heads = [rest + 0.8 * float(np.exp(-3 * t / times[-1])) for t in times]
    clocks = ["stopwatch", "dotted", "stamp", "american", "german", "stale date", "time of day"]
    clock = rng.choice([*clocks, "twelve hours", *["elapsed"] * 6])
    start = datetime(2024, 5, 20, rng.choice([9, 12, 23]), 59, 40)
    layout = rng.choice(["one", "one", "continued", "two tests"])
    if layout == "continued":
        cut = rng.randint(4, count - 4)
        parts = [(times[:cut], heads[:cut]), (times[cut:], heads[cut:])]
    else:
        parts = [(times, heads), ([7 * t for t in times], heads)][: 1 + (layout == "two tests")]
    tables = [record_table(rng, *part, quantity, clock, start) for part in parts]
    content = saved(rng, arranged(rng, [rows for rows, _ in tables]))
    return content, times, heads, quantity, tables[0][1] if layout == "two tests" else None


def test_a_record_in_any_layout(write):
    read = 0
    for seed in range(FILES):
        content, times, heads, quantity, column = random_record(random.Random(seed))
        path = write(content)
        if column:
            with pytest.raises(InputError, match=CAUSE):
                read_record(path)
        try:
            record = read_record(path, Reading(column=column and str(column)))
        except InputError as error:
            assert re.search(CAUSE, str(error)), seed
            continue
        assert record.times == pytest.approx(times, rel=1e-6, abs=1e-6), seed
        assert record.heads == pytest.approx(heads, rel=1e-6), seed
        assert record.quantity == quantity, seed
        assert not column or "not used" in " ".join(record.warnings), seed
        read += 1
    assert read >= 0.9 * FILES


def profile_table(rng, tests, ground, named):
    length, speed = rng.choice(list(LENGTH_UNITS)), rng.choice(list(K_UNITS))
    names, size = list(rng.choice(PROFILE_HEADINGS)), LENGTH_UNITS[length]
    units, stated = ["", length, length, speed], [("Depths", length), ("k", speed)]
    rows = [[m, top / size, base / size, k / K_UNITS[speed]] for _, m, top, base, k in tests]
    if ground:
        names[1:3], units[1:3], stated = ["From", "To"], ["mAOD"] * 2, None
        for row, (_, _, top, base, _) in zip(rows, tests, strict=True):
            row[1:3] = ground - top, ground - base
    elif rng.random() < 0.3:
        names[1:3], units[1:3] = ["Depth"], [length]
        dash = rng.choice(["-", " - ", " to ", "~"])
        rows = [[m, f"{top:.9g}{dash}{base:.9g}", k] for m, top, base, k in rows]
    if named:
        names, units = ["Borehole", *names], ["", *units]
        rows = [[test[0], *row] for test, row in zip(tests, rows, strict=True)]
    return headed(rng, names, units, stated) + rows


def random_profile(rng):
    """A file, its tests, and the ground level if it gives elevations."""
    holes, tests = rng.choice([[""], [""], ["BH1", "BH2"]]), []
    for hole in holes:
        for top in range(3, 3 + rng.randint(2, 5)):
            tests.append((hole, "piezometer", top, top + 1, 10 ** rng.uniform(-8, -3)))
            tests += [(hole, "tube", top + 1, top + 1, 10 ** rng.uniform(-8, -3))] * rng.randint(
                0, 1
            )
    ground, cut = rng.choice([None, None, None, 52.5]), rng.randint(1, len(tests))
    parts = [part for part in (tests[:cut], tests[cut:]) if part]
    tables = [profile_table(rng, part, ground, len(holes) > 1) for part in parts]
    return saved(rng, arranged(rng, tables)), tests, ground


def test_a_profile_in_any_layout(write):
    read = 0
    for seed in range(FILES):
        content, tests, ground = random_profile(random.Random(seed))
        try:
            profiles = read_boreholes(write(content), Reading(ground_level=ground)).profiles
        except InputError as error:
            assert re.search(CAUSE, str(error)), seed
            continue
        found = [(p.name, t.method, t.top, t.bottom, t.k) for p in profiles for t in p.tests]
        assert [one[:4] for one in found] == [one[:4] for one in tests], seed
        assert [one[4] for one in found] == pytest.approx(
            [one[4] for one in tests], rel=1e-6, abs=0
        ), seed
        read += 1
    assert read >= 0.9 * FILES
