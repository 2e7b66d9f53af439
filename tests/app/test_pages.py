"""What the server makes of what is dropped and typed, and what its zip repeats."""

import json
import shlex
import tomllib
import zipfile

import numpy as np
import pytest
from openpyxl import Workbook
from python_calamine import CalamineWorkbook

import slugcorr
from slugcorr.api.by_eye import match_by_eye, one_test, try_window
from slugcorr.app import labels
from slugcorr.app.typed import as_texts, parsed
from slugcorr.core.options import FitOptions, options_of
from slugcorr.core.report import ReportSettings
from slugcorr.core.result import plain
from slugcorr.fitting.models.registry import MODELS
from slugcorr.io.builder import in_sections, with_record
from slugcorr.io.case_writing import to_toml
from slugcorr.io.settings import values_of
from slugcorr.report.describe import describe
from slugcorr.report.display import Units

SIZES = {
    "top": "8",
    "bottom": "11",
    "casing_diameter": "50",
    "hole_diameter": "150",
    "model": "hvorslev",
}
WELL = {"top": 12.0, "bottom": 15.0, "casing_diameter": 0.05, "hole_diameter": 0.15}


@pytest.fixture
def repeat(run, tmp_path, monkeypatch):
    """The result in an unpacked zip, and that of the command in its README."""

    def repeat():
        monkeypatch.chdir(tmp_path)
        lines = (tmp_path / "README.txt").read_text("utf-8").splitlines()
        command = [line for line in lines if line.startswith("    slugcorr ")][-1]
        return json.loads((tmp_path / "result.json").read_bytes()), run(
            *shlex.split(command)[1:], "--json"
        ).json

    return repeat


def test_the_page_has_a_field_for_every_option_and_model():
    fields = {
        name: one for group in (*labels.WELL.values(), labels.REPORT) for name, one in group.items()
    }
    assert options_of(FitOptions).keys() - fields.keys() == {
        "time_window",
        "head_window",
        "leave_out",
        "reason",
    }
    assert labels.menu(fields["model"]).keys() == {"", *MODELS}


def test_a_bare_number_is_in_the_unit_that_its_field_shows():
    feet = Units.of(ReportSettings(length_unit="ft", k_unit="ft/day"))
    texts = {
        "top": "10",
        "bottom": "4,5 m",
        "casing_diameter": "2",
        "k": "86.4",
        "time_to": "2 min",
    }
    expected = {
        "top": 3.048,
        "bottom": 4.5,
        "casing_diameter": 0.0508,
        "k": 3.048e-4,
        "time_window": (0, 120),
    }
    assert values_of(parsed(texts, labels.FIELDS, feet)) == expected


@pytest.mark.parametrize(
    "texts",
    [
        {
            "kind": "tube",
            "top": "5",
            "casing_diameter": "90",
            "model": "schmidt",
            "h0": "0.5",
            "static": "3.2",
        },
        {
            **SIZES,
            "model": "cooper",
            "ss": "1e-5",
            "free": "k",
            "splash": "2",
            "end": "10 min",
            "time_from": "1",
            "seed": "3",
        },
        {
            **SIZES,
            "model": "",
            "rates": "0=5L/s; 1h=8L/s",
            "stop": "2 h",
            "distance": "9",
            "sy": "0.1",
            "water_table": "3",
            "aquifer_base": "18",
        },
        {
            **SIZES,
            "model": "kgs",
            "volume": "1",
            "start": "13:00:33.125",
            "column": "2",
            "quantity": "depth",
            "aquifer_top": "3",
            "aquifer_base": "18",
        },
    ],
)
def test_options_survive_a_case_file_and_the_fields(texts, cases, write):
    settings, record = parsed(texts, labels.FIELDS, Units()), (cases / "site/MW-1.csv").as_posix()
    options = values_of(settings)
    again = as_texts(options, Units.of(ReportSettings(length_unit="ft")))
    assert json.loads(
        json.dumps(plain(values_of(parsed(again, labels.FIELDS, Units())))),
        parse_float=lambda x: f"{float(x):.9g}",
    ) == json.loads(json.dumps(plain(options)), parse_float=lambda x: f"{float(x):.9g}")
    direct, filed = (
        slugcorr.record_case(record, **options),
        slugcorr.read_case(write(to_toml(with_record(in_sections(settings), record)), "c.toml")),
    )
    for part in ("well", "test", "observations", "fit"):
        assert plain(getattr(filed, part)) == plain(getattr(direct, part))
    assert filed.formation.unknown == direct.formation.unknown
    assert filed.formation.layers == direct.formation.layers


def test_any_text_stays_text_in_a_case_file():
    document = {"report": {"client": 'a "b"\\\n[well]\x7f é', "a.b": 1}}
    assert tomllib.loads(to_toml(document, ["x\ny = 1"])) == {"format": 1, **document}


def test_each_fault_is_beside_its_field_in_the_words_of_the_page(client, files, server):
    client.drop({"log.csv": files("logger")["log.csv"]})
    assert client.show(top="8")["needed"] == ["bottom", "casing_diameter", "hole_diameter"]
    for typed, field, words in (
        ({"top": "deep"}, "top", "not a finite number"),
        ({"bottom": "5"}, "bottom", "swap them"),
        (
            {"water_table": "2", "aquifer_top": "3"},
            "water_table",
            "Give “Water table” or “Aquifer top”",
        ),
        ({"model": "bouwer-rice"}, "aquifer_base", "Give “Aquifer base”"),
        ({"cable_diameter": "60"}, "cable_diameter", "does not fit"),
        ({"time_from": "9", "time_to": "3"}, "time_from", "from low to high"),
        ({"time_from": "9000"}, "time_from", "Widen the windows"),
        ({"column": "9"}, "column", "column"),
    ):
        client.part["fields"] = SIZES | typed
        ((name, text),) = client.show()["faults"].items()
        assert (name, words in text, "--" in text, server.scratch.name in text) == (
            field,
            True,
            False,
            False,
        ), text
    client.part.update(fields=SIZES, tests={"2": {"start": "23:00:00"}})
    said = client.show()
    assert "outside the log" in said["faults"]["tests.2.start"]
    assert len(said["log"]["tests"]) == 4


def test_a_match_by_eye_has_the_misfit_of_its_own_curve():
    times = np.arange(0.0, 200, 2)
    record = slugcorr.Record(times, 0.5 * np.exp(-times / 60), "displacement")
    best = slugcorr.fit(slugcorr.record_case(record, "hvorslev", head_window=(0, 1.5), **WELL))
    match = match_by_eye(best, {"k": 2 * best.parameters["k"].value, "intercept": 0.8})
    expected = 0.4 * np.exp(-times / 30)
    assert match.records[0].predicted == pytest.approx(expected, rel=1e-4)
    assert match.see == pytest.approx(np.sqrt(np.mean((record.heads - expected) ** 2)), rel=1e-4)
    assert "misses the readings" in match.warnings[0]


def test_a_window_that_is_tried_gives_nearly_the_k_of_the_full_fit(cases):
    fits = [
        slugcorr.fit(
            slugcorr.record_case(
                cases / "logger/log.csv", "hvorslev", time_window=w, head_window=(0.01, 1.5), **WELL
            )
        )
        for w in (None, (2, 12))
    ]
    tried = try_window(one_test(fits[0], 2), (2, 12), (0.01, 1.5)).solutions[0].values["k"]
    assert tried == pytest.approx(fits[1].solutions[2].values["k"], rel=0.003)
    assert tried != pytest.approx(fits[0].solutions[2].values["k"], rel=0.03)


def test_a_match_by_eye_is_labelled_everywhere_and_resumes(
    client, connect, files, tmp_path, repeat
):
    client.drop({"MW-1.csv": files("site")["MW-1.csv"]})
    best = client.show(**SIZES | {"model": "cooper", "static": "3.2"})["fit"]["tests"][0]["values"][
        "k"
    ]
    client.part["eye"] = {"k": 2.5e-5, "ss": 1e-4}
    content = client.download(tmp_path)
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "K = 2.50 × 10⁻⁵ m/s, matched by eye" in " ".join(report.split())
    assert not [
        words for words in ("95 %", "checks passed", "To repeat it", ">nan<") if words in report
    ]
    book = CalamineWorkbook.from_path(tmp_path / "results.xlsx")
    assert ["K, matched by eye (m/s)", 2.5e-5] in book.get_sheet_by_name("Summary").to_python()
    assert book.get_sheet_by_name("Parameters").to_python()[1][1:6] == [
        2.5e-5,
        "",
        "",
        "m/s",
        "matched by eye",
    ]
    saved, again = repeat()
    assert (saved["optimizer"], saved["parameters"]["k"]) == (
        "eye",
        {"value": 2.5e-5, "low": None, "high": None, "flags": []},
    )
    assert again["parameters"]["k"]["value"] == pytest.approx(best, rel=1e-6)
    assert all(
        "gives the best fit instead" in (tmp_path / name).read_text("utf-8")
        for name in ("case.toml", "README.txt")
    )
    (other := connect()).drop({"a.zip": content})
    assert other.show()["result"] == "K = 2.50e-05 m/s, matched by eye"


def test_a_case_file_is_fitted_in_the_window_of_the_page(client, files, tmp_path, repeat, server):
    dropped = {f"job/{name}": content for name, content in files("skin").items()}
    client.drop({"job/case.toml": dropped.pop("job/case.toml"), "job/private.txt": "1,2"})
    assert "not among those that were dropped" in client.show()["error"]
    assert client.drop(dropped)["opened"] == {"supplied": 2}
    assert "101.6 mm" in client.show(model="cooper", time_to="300")["text"]
    client.download(tmp_path)
    saved, again = repeat()
    assert (again["model"], again["case"]["fit"]["time_window"]) == ("cooper", [0, 300])
    assert again["parameters"]["k"]["value"] == pytest.approx(
        saved["parameters"]["k"]["value"], rel=1e-6
    )
    assert sorted(path.name for path in (tmp_path / "data/job").iterdir()) == [
        "case.toml",
        "near.csv",
        "well.csv",
    ]
    assert not [
        path for path in tmp_path.glob("*.*") if server.scratch.name.encode() in path.read_bytes()
    ]


def test_an_edited_profile_gives_the_same_layers_by_its_command(
    client, connect, files, tmp_path, repeat
):
    dropped = files("borehole")
    dropped["profile.csv"] = b"\n".join(dropped["profile.csv"].splitlines()[:5])
    client.drop(dropped)
    client.work["report"] = {"length_unit": "ft", "client": "Smith and Sons"}
    client.show()
    hole = client.part["holes"][""]
    hole["fields"] |= {"water_table": "2 m", "strata": "5.5 m; 21", "sigma_tube": "0.1"}
    hole["rows"].append(
        {
            "method": "screen",
            "top": "20",
            "bottom": "23",
            "k": "<1e-6",
            "hole_diameter": "4",
            "formula": "moye",
        }
    )
    said = client.show()
    assert "then edited on the page" in said["text"]
    content = client.download(tmp_path)
    saved, again = repeat()
    assert [test["bound"] for test in again["tests"]] == [None, None, None, "below"]
    assert [layer["k"] for layer in again["layers"]] == pytest.approx(
        [layer["k"] for layer in saved["layers"]], rel=1e-6
    )
    (other := connect()).drop({"a.zip": content})
    assert other.show()["result"] == said["result"]


def test_an_ags_file_fills_the_table_with_what_the_command_would_use(client, shared):
    path = shared / "ags/1AB76CEF.ags"
    client.drop({path.name: path.read_bytes()})
    client.show()
    client.part["shown"] = "DPS51"
    said = client.show()
    fields = client.part["holes"][client.part["shown"]]["fields"]
    strata = values_of(parsed(fields, labels.FIELDS, Units())).get("strata")
    expected = slugcorr.invert(
        slugcorr.read_profile(path, slugcorr.Reading(borehole=client.part["shown"])), strata=strata
    )
    assert said["result"] == describe(expected).answer.headline
    assert "edited" not in said["text"]


def test_tests_without_methods_or_lengths_ask_for_one_beside_its_menu(client):
    client.drop({"p.csv": "depth (m),k (m/s)\n5,1e-5\n6,2e-5\n"})
    assert "“Kind of test”" in client.show()["faults"]["method"]
    assert "K = " in client.show(method="tube")["result"]
    client.part["holes"][""]["fields"]["strata"] = "5,6"
    assert "decimal mark" in client.show()["faults"]["hole.strata"]


def test_a_site_has_a_case_file_for_each_well_with_its_changes(
    client, files, tmp_path, repeat, run
):
    rows = [
        f"{name},MW-{n}.csv,8,11,50,150,hvorslev,3.2"
        for n, name in enumerate(("A/1", "B", "C", "D"), 1)
    ]
    sheet = "\n".join(
        ["well,record,top,bottom,casing_diameter (mm),hole_diameter (mm),model,static", *rows]
    )
    records = {f"MW-{n}.csv": files("site")[f"MW-{n}.csv"] for n in (1, 2, 3, 4)}
    client.drop({"wells.csv": sheet, **{name: records[name] for name in list(records)[:3]}})
    assert "not among those that were dropped" in client.show()["text"]
    client.drop({"MW-4.csv": records["MW-4.csv"]})
    seeds = dict(client.show()["wells"])
    seeds["B"]["fields"]["casing_diameter"], seeds["C"]["eye"] = "100", {"k": 1e-5}
    client.part["wells"] = {name: seeds[name] | {"changed": True} for name in "BC"}
    assert "matched by eye" in client.show()["text"]
    client.download(tmp_path)
    page, sheet = (result["wells"] for result in repeat())
    assert [well["k"] for well in page] == pytest.approx(
        [sheet[0]["k"], 4 * sheet[1]["k"], 1e-5, sheet[3]["k"]], rel=1e-6
    )
    assert (page[2]["k_low"], page[2]["flags"]) == (None, ["matched by eye"])
    filed = [
        run("fit", path, "--json").json["parameters"]["k"]["value"]
        for path in sorted(tmp_path.glob("wells/*"))
    ]
    assert filed == pytest.approx(
        [page[0]["k"], page[1]["k"], sheet[2]["k"], page[3]["k"]], rel=1e-6
    )
    assert "changed on the page: B, C" in (tmp_path / "README.txt").read_text("utf-8")


def test_the_examples_open_and_the_figures_are_drawn_on_request(client):
    for example, page in (("site", "site"), ("toyohira", "borehole"), ("logger", "well")):
        assert client.drop({}, example=example)["opened"]["page"] == page
    client.part["tests"] = {number: {"out": True} for number in "234"}
    assert client.show(model="cooper")["result"].startswith(("K = 4.0", "K = 3.9"))
    assert client.job("figures")["html"]["figures"].count("<img") >= 4


def test_the_reason_for_leaving_a_test_out_is_shown_until_it_is_used_again(client):
    client.drop({}, example="logger")
    client.part["tests"] = {"2": {"out": True}, "3": {"out": True, "reason": "rain; then hail"}}
    assert "rain; then hail" in "".join(client.show(model="hvorslev")["html"].values())
    client.part["tests"] = {"3": {"out": False, "reason": "rain; then hail"}}
    assert "rain;" not in "".join(client.show(model="hvorslev")["html"].values())


def test_a_workbook_of_several_profiles_asks_which_sheet(client, tmp_path):
    book = Workbook()
    for sheet in (book.active, book.create_sheet("BH2")):
        sheet.append(["method", "top (m)", "bottom (m)", "k (m/s)"])
        sheet.append(["screen", 5, 6, 1e-5])
    book.save(tmp_path / "holes.xlsx")
    client.drop({"holes.xlsx": (tmp_path / "holes.xlsx").read_bytes()})
    assert client.work["page"] == "borehole"
    assert "Sheet, BH2" in client.show()["faults"]["sheet"]


def test_a_sheet_with_a_column_of_methods_is_still_a_site(client):
    for method, page in (("bailer", "site"), ("tube", "borehole")):
        said = client.drop({"a.csv": f"well,record,top,method\nA,b.csv,5,{method}\n"})
        assert said["opened"]["page"] == page


def test_a_drop_that_cannot_be_used_says_why(client, files):
    log = files("site")["MW-1.csv"]
    assert "and not b.csv" in client.drop({"a.csv": log, "b.csv": log})["opened"]["notice"]
    assert "no readings" in client.drop({"report.pdf": "%PDF"})["error"].lower()
    assert "cannot be unpacked" in client.drop({"a.zip": "PK"})["error"]
    assert (
        "damaged (well.fields"
        in client.drop({"slugcorr-work.json": '{"well": {"fields": 3}}'})["error"]
    )
    assert client.part["file"] == "a.csv"


@pytest.mark.parametrize("name", ["well", "well-by-eye", "borehole", "site"])
def test_a_released_zip_resumes_and_its_command_runs(name, client, cases, tmp_path, repeat):
    def conductivities(result):
        parts = result.get("wells") or result.get("layers")
        return [one["k"] for one in parts] if parts else [result["parameters"]["k"]["value"]]

    path = cases.parent / f"tests/formats/0.2.0/{name}.zip"
    zipfile.ZipFile(path).extractall(tmp_path)
    released, again = map(conductivities, repeat())
    corrected = 0.25 if name == "borehole" else 1e-4  # its errors are now learned
    assert again == pytest.approx(released, rel=corrected) or name == "well-by-eye"
    client.drop({path.name: path.read_bytes()})
    client.download(tmp_path / "now")
    resumed = json.loads((tmp_path / "now/result.json").read_bytes())
    expected = released if name == "well-by-eye" else again
    assert conductivities(resumed) == pytest.approx(expected, rel=1e-4)


def test_in_feet_a_sheets_bare_depths_are_pointed_out(client, files):
    sheet = "well,record,top,bottom,casing_diameter,hole_diameter,model,static\nA,a.csv,8,11,2 in,6 in,hvorslev,3.2 m"
    client.drop({"wells.csv": sheet, "a.csv": files("site")["MW-1.csv"]})
    assert "No well needs a second look" in client.show()["text"]
    client.work["report"] = {"length_unit": "ft"}
    said = client.show()
    assert "1 well needs a second look" in said["text"]
    assert dict(said["wells"])["A"]["fields"]["top"] == "8 m"


def test_the_zip_of_a_case_file_under_another_model_runs(client, files, tmp_path, repeat):
    case = '[well]\ntop = 8\nbottom = 11\ncasing_diameter = "5 cm"\n[[observations]]\nfile = "a.csv"\nstatic = 3.2\n[fit]\nmodel = "cooper"'
    client.drop({"case.toml": case, "a.csv": files("site")["MW-1.csv"]})
    client.show(model="kgs")
    client.download(tmp_path)
    saved, again = repeat()
    assert again["parameters"]["k"]["value"] == pytest.approx(saved["parameters"]["k"]["value"])
    assert "needs the aquifer" in client.show(model="bouwer-rice")["error"]


def test_a_barometer_is_one_of_the_dropped_files_and_goes_into_the_zip(client, tmp_path, repeat):
    times = np.arange(0, 4e5, 600)
    air = 10.3 + 0.1 * np.sin(times / 4e4)
    levels = 3 + air + 0.5 * np.exp((1e5 - times) / 36_000) * (times >= 1e5)
    log, barometer = (
        f"Time (s),{heading}\n"
        + "".join(f"{t},{v:.4f}\n" for t, v in zip(times, values, strict=True))
        for heading, values in (("Level (m)", levels), ("Pressure (m)", air))
    )
    sheet = "well,record,barometer,top,bottom,casing_diameter,hole_diameter,model\n"
    sheet += "A,logs/a.csv,b.csv,8,11,0.05,0.15,hvorslev"
    k = 0.025**2 * np.arcsinh(3 / 0.15) / (2 * 3 * 36_000)

    client.drop({"a.csv": log, "b.csv": barometer})
    assert "leads outside" in str(client.show(**SIZES, barometer="../b.csv"))
    assert (
        "pressure on the sealed logger" in client.show(barometer="b.csv", range="hole=1,1")["text"]
    )
    client.download(tmp_path)
    saved, again = repeat()
    assert again["parameters"]["k"]["value"] == pytest.approx(k, rel=0.01)
    assert again["overall"]["k_low"] == pytest.approx(saved["overall"]["k_low"])

    client.drop({"wells.csv": sheet, "logs/a.csv": log, "b.csv": barometer})
    assert dict(client.show()["wells"])["A"]["fields"]["barometer"] == "../b.csv"
    client.download(tmp_path)
    assert slugcorr.fit(tmp_path / "wells/01 A.toml").parameters["k"].value == pytest.approx(
        k, rel=0.01
    )


def test_a_record_that_gives_no_k_is_named_without_the_servers_folder(
    client, server, files, tmp_path
):
    dropped = files("borehole")
    dropped["profile.csv"] = b"\n".join(dropped["profile.csv"].splitlines()[:6])
    dropped["records/tube-5.csv"] = b"no readings"
    dropped["records/tube-6.csv"] = b"time (s),depth to water (m)\n0,2\n1,2\n2,2\n3,2\n"
    client.drop(dropped)
    text = client.show()["text"]
    client.download(tmp_path / "zip")
    for shown in text, *((tmp_path / "zip" / name).read_text("utf-8") for name in ("report.html", "result.json")):  # fmt: skip
        assert ("tube-5.csv" in shown, "The tube at 6 m" in shown) == (True, True)
        assert str(server.scratch) not in shown


def test_packer_stages_stay_with_their_rows_and_go_into_the_zip(client, files, tmp_path, repeat):
    client.drop(files("packer"))
    assert "Water table" in str(client.show())  # which the pressures need
    hole = client.part["holes"][""]
    hole["fields"] |= {"water_table": "4", "gauge_height": "1", "hole_diameter": "76"}
    del hole["rows"][-1]
    assert "wash-out" in client.show()["text"]
    client.download(tmp_path)
    saved, again = repeat()
    assert len(saved["tests"]) == 5
    for key in ("k_measured", "sigma", "pattern"):
        assert [a[key] for a in again["tests"]] == pytest.approx([a[key] for a in saved["tests"]])


def test_so_do_the_readings_of_an_ags_file(client, tmp_path, repeat):
    rows = "".join(f'"DATA","A","5","6","{t}","{3 - 2 * 0.9**t:.3f}"\n' for t in range(25))
    text = (
        '"GROUP","IPRG"\n"HEADING","LOCA_ID","IPRG_TOP","IPRG_BASE","IPRG_PRWL","IPRG_SDIA"\n'
        '"DATA","A","5","6","3","0.05"\n\n"GROUP","IPRT"\n'
        '"HEADING","LOCA_ID","IPRG_TOP","IPRG_BASE","IPRT_TIME","IPRT_DPTH"\n'
        f'"UNIT","","m","m","min","m"\n{rows}'
    )
    client.drop({"site.ags": text})
    assert client.show()["result"].startswith("K = ")
    client.download(tmp_path)
    saved, again = repeat()
    assert again["tests"][0]["k_measured"] == pytest.approx(saved["tests"][0]["k_measured"])


def test_a_meter_beside_a_level_is_fitted_once_the_head_is_typed(client, tmp_path, repeat):
    rows = "".join(f"{t},{100 + 0.5 * t},2.0\n" for t in range(12))
    client.drop({"BH1.csv": "Time (min),Meter (L),Level (m)\n" + rows})
    said = client.show(top="8", bottom="9", hole_diameter="100", head="2", model="hvorslev")
    assert (said["result"], said["log"]["label"]) == ("K = 2.0e-06 m/s", "Volume (L)")
    client.download(tmp_path)
    saved, again = repeat()
    assert again["parameters"] == saved["parameters"]


def test_a_form_needs_no_typing_and_its_zip_repeats_through_the_template(
    client, files, run, tmp_path
):
    dropped = {name: content for name, content in files("form").items() if "2" not in name}
    client.drop(dropped)
    said = client.show(model="hvorslev")
    assert (said["stated"]["top"], said["stated"]["water_table"]) == ("8 m", "3.42 m below casing")
    assert "4.0e-06" in said["result"]
    assert said["sketch"]
    client.download(tmp_path)
    repeated = run("fit", tmp_path / "case.toml", "--json").json["parameters"]["k"]["value"]
    assert (
        repeated == json.loads((tmp_path / "result.json").read_text())["parameters"]["k"]["value"]
    )


def test_a_site_in_its_owners_words_keeps_its_levels_in_each_well(client, run, tmp_path):
    dips = "".join(f"{t},{3.1 - 1.5 * 0.99**t:.3f}\n" for t in range(0, 200, 10))
    sheet = "Well ID,Screen (m),Casing (mm),Hole (mm),SWL (m),Data file\nA-1,6-9,50,150,3.1,a.csv"
    client.drop({"wells.csv": sheet, "a.csv": "Time (s),Depth to water (m)\n" + dips})
    ((_, seed),) = client.show()["wells"]
    assert {seed["fields"][name] for name in ("static", "water_table")} == {"3.1 m"}
    client.download(tmp_path)
    (well,) = json.loads((tmp_path / "result.json").read_text())["wells"]
    repeated = run("fit", tmp_path / "wells/01 A-1.toml", "--json").json
    assert repeated["parameters"]["k"]["value"] == pytest.approx(well["k"], rel=1e-6)
