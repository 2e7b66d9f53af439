"""The page in a real browser, used as a person would use it."""

import json
import re
import uuid
import zipfile

import pytest

import slugcorr
from sim.browsing import drop, settled, visit
from slugcorr.report.describe import describe
from slugcorr.report.display import typeset

SIZES = ("12", "15", "50", "150")
WELL = {"top": 12, "bottom": 15, "casing_diameter": 0.05, "hole_diameter": 0.15}
RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


@pytest.fixture(scope="module", autouse=True)
def closed_tab(browser, server):
    """The folder of a tab that is closed first, so that its grace runs out during other tests."""
    name = f"{uuid.uuid4()}.csv"
    with browser.new_context() as context:
        visit(page := context.new_page(), server.address)
        drop(page, {name: b"time,level\n0,1\n1,0.5\n2,0.2\n"})
        (copy,) = server.scratch.glob(f"*/*/*/{name}")
        with page.expect_event("close"):
            page.close(run_before_unload=True)
        yield copy.parents[1]


def headline(page):
    assert settled(page) == "current", page.inner_text("main:visible .problem")
    return page.inner_text("main:visible .headline")


def k_in(text):
    figure, power = re.search(r"([\d.]+)\s×\s10(\S+)", text).groups()
    return float(f"{figure}e{power.translate(RAISED)}")


def k_of(result):
    return [result["parameters"]["k"][key] for key in ("value", "low", "high")]


def type_in_turn(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


@pytest.fixture
def log(cases, write):
    """The first of the example's four tests."""
    return write(b"".join((cases / "logger/log.csv").read_bytes().splitlines(True)[:1400]))


def open_log(page, log, name="log.csv", model="hvorslev"):
    drop(page, {name: log.read_bytes()})
    page.get_by_label("Method", exact=True).select_option(model)
    page.get_by_label("Top of screen", exact=True).focus()
    type_in_turn(page, *SIZES)
    return headline(page)


def drag(page, name, right=0, down=0):
    box = page.get_by_role("slider", name=name).locator("rect").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=3)


def download(page, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name="Download the zip").press("Enter")
    started.value.save_as(path := folder / "work.zip")
    zipfile.ZipFile(path).extractall(folder)
    return path.read_bytes()


def test_from_a_dropped_log_to_k_and_a_zip_that_resumes(page, cases, server, run, tmp_path):
    drop(page, {"MW 7.csv": (cases / "logger/log.csv").read_bytes()})
    assert settled(page) == "incomplete"
    assert page.locator("#tests tbody tr").count() == 4
    assert page.locator("#any-well").is_visible()
    type_in_turn(page, *SIZES, "", "12", "15", "Cooper")
    assert k_in(headline(page)) == pytest.approx(4e-5, rel=0.02)
    assert page.get_by_label("Casing diameter").first.input_value() == "50 mm"
    assert page.locator("#sketch").is_visible()
    assert re.search("Overall range.*4 tests.*checks", page.inner_text("#well .outcome"), re.S)

    page.get_by_label("Use test 2").press("Space")
    drag(page, "Static level of the test", down=-1)
    assert page.locator("#well .outdated").is_visible()
    assert page.locator("#download").is_disabled()
    page.mouse.up()
    page.get_by_label("Use test 2").press("Space")
    page.get_by_label("Use test 3").press("Space")
    page.get_by_label("Reason for leaving out test 3").fill("rain; then hail")
    page.keyboard.press("Tab")
    shown, static = headline(page), page.get_by_label("Static level of test 2").input_value()
    assert "3 tests" in page.inner_text("#well .interval")
    assert not page.locator("#well .outdated").is_visible()

    content = download(page, tmp_path)
    assert (tmp_path / "data/MW 7.csv").read_bytes() == (cases / "logger/log.csv").read_bytes()
    assert zipfile.is_zipfile(tmp_path / "results.xlsx")
    assert shown in (tmp_path / "report.html").read_text("utf-8")
    saved, again = (
        json.loads((tmp_path / "result.json").read_bytes()),
        run("fit", tmp_path / "case.toml", "--json").json,
    )
    assert [test["number"] for test in again["tests"]] == [1, 2, 4]
    assert [test["reason"] for test in again["left_out"]["tests"]] == ["rain; then hail"]
    assert again["tests"][1]["static"] == pytest.approx(float(static.removesuffix(" m")))
    assert k_of(again) == pytest.approx(k_of(saved), rel=1e-6)

    other = page.context.new_page()
    visit(other, server.address)
    assert other.locator("#start").is_visible()
    drop(other, {"work.zip": content})
    assert headline(other) == shown
    assert not other.get_by_label("Use test 3").is_checked()
    assert other.get_by_label("Reason for leaving out test 3").input_value() == "rain; then hail"


def test_the_real_log_needs_one_drop_and_four_dimensions(page, shared):
    path = shared / "loggers/solinst-six-slug-tests.csv"
    drop(page, {path.name: path.read_bytes()})
    type_in_turn(page, *SIZES)
    expected = slugcorr.fit(slugcorr.record_case(path, **WELL)).parameters["k"].value
    assert k_in(headline(page)) == pytest.approx(expected, rel=0.03)
    assert "6 tests" in page.inner_text("#well .interval")


def test_a_dragged_window_is_the_one_that_is_fitted(page, log):
    before = open_log(page, log)
    page.get_by_role("tab", name="Log and tests").press("ArrowRight")
    used = page.locator("#eye-plot .dots.used").get_attribute("d")
    drag(page, "Start of the window", right=-25)
    page.wait_for_selector("#eye-reading:has-text('Not yet checked')")
    assert len(page.locator("#eye-plot .dots.used").get_attribute("d")) > len(used)
    page.mouse.up()
    end = page.get_by_label("Fit until").input_value()
    page.get_by_role("slider", name="End of the window").press("PageDown")
    window = [
        float(page.get_by_label(f"Fit {end}").input_value()[:-2]) for end in ("from", "until")
    ]
    assert 0 < window[0] < window[1] < float(end[:-2])

    limits = {"time_window": window, "head_window": (0.01, 1.5)}
    case = slugcorr.record_case(log, "hvorslev", **WELL, **limits)
    assert headline(page) != before
    assert headline(page) == typeset(describe(slugcorr.fit(case)).answer.headline)


def test_sliders_match_by_eye_until_the_best_fit_is_asked_for(page, log):
    best = open_log(page, log, model="cooper")
    page.get_by_role("tab", name="match by eye").click()
    curve = page.locator("#eye-plot .model").get_attribute("d")
    for _ in range(10):
        page.get_by_label("K by eye").press("ArrowRight")
    assert page.wait_for_selector("#eye-plot .model.by-eye", state="attached")
    assert page.locator("#eye-plot .model").get_attribute("d") != curve
    assert k_in(headline(page)) == pytest.approx(k_in(best) * 10**0.1, rel=0.04)
    assert "matched by eye" in headline(page)
    assert "Overall range" not in page.inner_text("#well .outcome")
    page.get_by_role("button", name="Back to the best fit").press("Enter")
    assert headline(page) == best

    page.get_by_label("Ss by eye").press("End")
    assert "matched by eye" in headline(page)
    page.get_by_label("Bottom of screen", exact=True).fill("14")
    assert "by eye" not in headline(page)
    assert "best fit is back" in page.inner_text("#notice")


def test_a_bad_file_and_a_bad_value_lose_nothing(page, log):
    shown = open_log(page, log)
    drop(page, {"photo.csv": bytes(range(256)) * 20})
    assert page.inner_text("#notice span").startswith("photo.csv: this is not text")
    assert headline(page) == shown

    casing = page.get_by_label("Casing diameter").first
    casing.fill("50 m")
    assert settled(page) == "failed"
    fault = page.inner_text(f"#{casing.get_attribute('aria-describedby')}")
    assert (
        fault
        == '“Casing diameter” = 50 m must be between 0.001 and 5 m. If you meant "50 mm", that is 0.05 m.'
    )
    assert page.locator("#well .outdated").is_visible()

    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    assert settled(page) == "failed"
    assert casing.input_value() == "50 m"
    casing.fill("5 cm")
    assert headline(page) == shown


def test_a_column_and_a_unit_are_corrected_from_menus(page):
    rows = "".join(f"{t},{20 - t / 500:.3f},{50 * 0.97**t:.3f}\n" for t in range(150))
    drop(page, {"bare.csv": f"time (s),A,B\n{rows}".encode()})
    type_in_turn(page, *SIZES)
    page.get_by_label("Method", exact=True).select_option("hvorslev")
    settled(page)
    page.locator("#well .reading").evaluate("details => details.open = true")
    page.get_by_label("Column of levels").select_option(label="3: B")
    page.get_by_label("Unit of levels").select_option("cm")
    assert k_in(headline(page)) == pytest.approx(1.2e-5)  # Hvorslev's case 8 gives 1.17e-5
    assert re.search("column 3 'B' in cm", page.inner_text("#well .reading summary"))


def test_names_made_of_markup_stay_text(page, log):
    markup = "<img src=x onerror=document.title=1><b id=forged>"
    sheet = f"well,record,top,bottom,casing_diameter,model,{markup}\n{markup},a.csv,8,11,0.05,hvorslev,1\nB,{markup}.csv,8,11,0.05,,\n"
    drop(page, {"s.csv": sheet.encode(), "a.csv": log.read_bytes()})
    headline(page)
    page.get_by_role("button", name=markup).click()
    assert page.inner_text("#well .file") == f"{markup}: a.csv"
    open_log(page, log, f"{markup}&amp;.csv")
    assert (
        page.inner_text("#well .file")
        == "_img src=x onerror=document.title=1__b id=forged_&amp;.csv"
    )
    drop(page, {f"{markup}.zip": b"no zip"})
    assert "forged" in page.inner_text("#notice")
    assert page.title() == "slugcorr"
    assert page.locator("#forged, img[src=x]").count() == 0


def test_a_pasted_profile_is_edited_and_given_strata(page):
    page.get_by_role("button", name="Paste or type a profile").press("Enter")
    assert settled(page) == "incomplete"
    page.locator("#pasted").fill(
        "Method\tTop (m)\tBottom (m)\tK (cm/s)\npiezometer\t5\t6\t0.01\npiezometer\t6\t7\t0.001"
    )
    page.get_by_role("button", name="Use this table").click()
    page.wait_for_selector("#rows tbody tr")
    assert "in 2 layers" in headline(page)
    assert page.get_by_label("K, test 1", exact=True).input_value() == "1e-4 m/s"

    page.get_by_role("button", name="Add a test").press("Enter")
    type_in_turn(page, "", "8", "7", "3e-6")
    assert settled(page) == "failed"
    assert "swap them" in page.inner_text("#rows tr:nth-child(3) .fault")
    page.get_by_label("Bottom, test 3").fill("9")
    assert "in 3 layers" in headline(page)
    page.get_by_role("button", name="Remove test 1").click()
    page.get_by_label("Strata boundaries").fill("7.5")
    assert "in 2 layers" in headline(page)
    assert page.get_by_role("heading", name="Mean K of each stratum").is_visible()
    assert (
        page.locator("#borehole figure img").evaluate(
            "image => image.decode().then(() => image.naturalWidth)"
        )
        > 500
    )


def test_a_site_shows_k_by_well_and_takes_a_correction_to_one(page, files, tmp_path):
    for name, content in files("site").items():
        (tmp_path / name).write_bytes(content)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a folder").press("Enter")
    chooser.value.set_files(tmp_path)
    assert "in 5 wells" in headline(page)
    truths = [1.2e-5, 4e-6, 3e-5, 2e-7]
    assert [
        k_in(row) for row in page.locator("#site tbody tr").all_inner_texts()[:4]
    ] == pytest.approx(truths, rel=0.03)
    assert "static level" in page.inner_text("#site .marked")

    page.get_by_role("button", name="MW-5").press("Enter")
    assert k_in(headline(page)) < 7e-6
    assert "Hvorslev" in page.inner_text("#well .others")
    page.get_by_label("Static level", exact=True).fill("3.2")
    assert k_in(headline(page)) == pytest.approx(8e-6, rel=0.03)
    page.get_by_role("button", name="All wells of the site").click()
    headline(page)
    assert k_in(page.inner_text("#site tr:has-text('changed')")) == pytest.approx(8e-6, rel=0.03)
    assert page.locator("#site .marked").count() == 0


def test_a_closed_tab_leaves_no_files(closed_tab, wait_until):
    wait_until(lambda: not closed_tab.exists())
