"""The report, opened in headless Chromium."""

import shutil

import pytest
from harness import SANITIZED, TOP, case, refusal, solve, walras
from playwright.sync_api import sync_playwright
from roads import link, write_gmns

HOSTILE = '<script>alert(1)</script><!-- & " é'
COLOURED_PIXELS = """() => {
    const map = document.getElementById("map");
    const copy = new OffscreenCanvas(map.width, map.height).getContext("2d");
    copy.drawImage(map, 0, 0);
    const { data } = copy.getImageData(0, 0, map.width, map.height);
    const count = (test) =>
        data.filter((v, i) => i % 4 == 0 && data[i + 3] > 99 && test(v, data[i + 2])).length;
    return { red: count((r, b) => r > b + 80), blue: count((r, b) => b > r + 110) };
}"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or pytest.skip("needs chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def report(request):
    faults, pages = [], []

    def write_and_open(folder):
        walras("report", folder)
        if SANITIZED:
            pytest.skip("the browser has seen the same page from the plain build")
        address = (folder / "report.html").as_uri()
        pages.append(page := request.getfixturevalue("browser").new_page())
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: faults.append(dialog.dismiss()))
        page.on("request", lambda asked: asked.url == address or faults.append(asked.url))
        page.goto(address)
        return page

    yield write_and_open
    for page in pages:
        page.close()
    assert faults == []


def middle_of_map(page):
    page.locator("#map").scroll_into_view_if_needed()
    box = page.locator("#map").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_links_name_stays_text_and_follows_pan_and_zoom(report, tmp_path):
    write_gmns(tmp_path, [link(1, 2, 3, 5, name=HOSTILE)], {(1, 2): 7})
    (tmp_path / "job.ini").write_text("[scheme <b>]\ndemand-scale = 2\n")
    solve("traffic", tmp_path, "--job", tmp_path / "job.ini", "--out", tmp_path)
    page = report(tmp_path)
    assert page.locator("#case option").all_text_contents() == ["base", "<b>"]
    x, y = middle_of_map(page)
    page.mouse.move(x, y)
    assert page.inner_text("#tip") == f"{HOSTILE} (Link 1)\n1 → 2\nFlow 7, time 3\n140% of capacity"
    page.mouse.down()
    page.mouse.move(x, y + 50)
    page.mouse.up()
    page.mouse.move(x, y)
    assert page.is_hidden("#tip")
    page.mouse.wheel(0, -347)  # doubles the scale about the pointer
    page.wait_for_function("() => networkMap.drawn.scale > 1.9 * networkMap.fittedScale")
    page.mouse.move(x, y + 103)
    assert page.is_visible("#tip")


def test_the_study_has_a_map_and_a_difference_map(report, tmp_path):
    solve("run", TOP / "configs/study.ini", "--gap", 1e-3, "--out", tmp_path)
    page = report(tmp_path)
    drawn = page.evaluate(COLOURED_PIXELS)
    assert drawn["red"] > 1000 and drawn["blue"] == 0
    page.select_option("#against", "0")
    assert page.evaluate(COLOURED_PIXELS) == {"red": 0, "blue": 0}
    page.select_option("#case", "1")
    assert min(page.evaluate(COLOURED_PIXELS).values()) > 300
    assert "new bridge" in page.inner_text("#tables")


@pytest.mark.parametrize("name", ["mesh", "workshop", "expansion", "rice"])
def test_every_family_shows_its_figures_bounds_and_time(report, tmp_path, name):
    solve("run", TOP / f"configs/{name}.ini", "--out", tmp_path)
    page = report(tmp_path)
    assert "Objective" in page.inner_text("#headline") and "Master" in page.inner_text("#time")
    assert page.locator("#bounds polyline").count() > 0 and page.is_hidden("#network")
    assert page.locator("#paths polyline").count() == (5 * 12 + 1 if name == "rice" else 0)


def test_a_run_without_a_solution_shows_its_cause(report, tmp_path):
    assert "holds no result" in refusal("report", tmp_path)
    solve("traffic", *case("cut_off"), "--out", tmp_path, expect=3)
    assert "no path leads from zone 1" in report(tmp_path).inner_text("#cause")


def test_solve_shows_its_structure_and_the_estimated_error_of_each_iteration(report, tmp_path):
    summary = solve("run", TOP / "configs/energy.ini", "--out", tmp_path)
    page = report(tmp_path)
    counts = page.locator("#counts").inner_text().splitlines()
    assert counts[counts.index("Linking columns") + 1] == str(
        summary["structure"]["linking_columns"]
    )
    assert page.locator("#matrix rect").count() > 3
    error = page.locator("#bounds polyline", has_text="Estimated error")
    assert len(error.get_attribute("points").split()) == summary["iterations"]
