"""The live page in real Chromium. With SHIFTLANG_BROWSER_TESTS=required, these are not skipped."""

import os
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from shiftlang import load
from shiftlang.formats.read import read_rota
from tests.ui.live import ENDLESS, SMALL, chromium, chromium_path, example, served

pytestmark = pytest.mark.skipif(
    not chromium_path() and os.environ.get("SHIFTLANG_BROWSER_TESTS") != "required",
    reason="the live page's tests need `chromium` on the PATH",
)
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    assert chromium_path(), "There is no `chromium` on the PATH."
    with served(tmp_path_factory.mktemp("live") / "small.shift") as server, chromium() as browser:
        yield server, browser


@pytest.fixture
def spec(running):
    server, _ = running
    for path in server.spec.parent.iterdir():
        path.unlink()
    return server.spec


@pytest.fixture
def opened(running, spec):
    """Opens the page on a spec. No script may fail, break the policy or ask another site."""
    server, browser = running
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda said: "Content Security" in said.text and faults.append(said.text))
    page.on("request", lambda sent: server.url.netloc in sent.url or faults.append(sent.url))

    def open_page(text=SMALL):
        if text is not None:
            spec.write_text(text, "utf-8")
        page.goto(server.address)
        return page

    yield open_page
    page.close()
    assert not faults


def says(page, words):
    expect(page.locator("#verdict")).to_contain_text(words)


def cell(page, row, day):
    return page.locator(f'#answer [data-cell="{row},{day}"]')


def cells(page):
    return page.locator("#answer [data-cell]").all_text_contents()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def tab_to(page, selector, key="Tab"):
    for _ in range(40):
        if page.evaluate("selector => document.activeElement.matches(selector)", selector):
            return
        page.keyboard.press(key)
    pytest.fail(f"{key} does not lead to {selector}")


def test_typing_shows_errors_at_their_lines_and_solves_again(opened, spec):
    page = opened()
    says(page, "meets every rule")
    page.fill("#text", SMALL.replace("block", "blok"))
    line = page.locator(".line").nth(6)
    expect(line.locator("mark")).to_have_text("blok")
    expect(line.locator(".hint")).to_contain_text("did you mean block work 2..5")
    expect(page.locator("#save-rota")).to_be_disabled()
    page.fill("#text", SMALL.replace("crews 3", "crews 4"))
    expect(page.locator("#answer [data-cell]")).to_have_count(28)
    expect(page.locator(".hint")).to_have_count(0)
    assert spec.read_text() == SMALL


def test_the_page_follows_its_files_and_asks_before_it_overwrites(opened, spec):
    more = spec.with_name("more.shift")
    more.write_text("crews 4\n")
    page = opened()
    says(page, "meets every rule")
    spec.write_text(SMALL.replace("crews 3", 'use "more.shift"'))
    expect(page.locator("#answer [data-cell]")).to_have_count(28)
    more.write_text("crews 5 # more\n")
    expect(page.locator("#answer [data-cell]")).to_have_count(35)

    page.fill("#text", SMALL + "# mine\n")
    spec.write_text(SMALL + "# theirs\n")
    page.click("#keep-mine")
    press(page, "Control+s")
    page.get_by_role("button", name="Leave it").click()
    assert spec.read_text() == SMALL + "# theirs\n"
    page.click("#save-spec")
    page.get_by_role("button", name="Replace it").click()
    expect(page.locator("#file-state")).to_have_text("Saved")
    assert spec.read_text() == SMALL + "# mine\n"


def test_a_long_solve_shows_its_best_so_far_and_can_be_stopped_or_overtaken(opened):
    page = opened(ENDLESS)
    says(page, "Best so far")
    says(page, "against a proven bound of")
    assert len(cells(page)) == 23 * 7
    page.click("#stop")
    says(page, "stopped the search")
    assert len(cells(page)) == 23 * 7
    page.fill("#text", ENDLESS + "# again\n")
    expect(page.locator("#stop")).to_be_visible()
    page.fill("#text", SMALL)
    expect(page.locator("#answer [data-cell]")).to_have_count(21)
    expect(page.locator("#stop")).to_be_hidden()


def test_a_clash_is_marked_and_a_remedy_is_a_click(opened):
    impossible = SMALL.replace("crews 3", "crews 2")
    page = opened(impossible)
    says(page, "Impossible: no rota")
    assert "demand D 1" in page.locator(".line.clash").all_text_contents()
    page.locator(".remedies li", has_text="Use 3 crews").get_by_text("Apply").click()
    says(page, "meets every rule")
    expect(page.locator("#text")).to_have_value(SMALL)
    page.click("#take-back")
    expect(page.locator("#text")).to_have_value(impossible)


def test_changing_swapping_and_repairing_with_the_mouse(opened):
    page = opened(SMALL + "fix row 1 D D - - N N -\n")
    says(page, "meets every rule")
    solved = cells(page)
    cell(page, 0, 2).click()
    page.get_by_role("menuitemradio", name="D", exact=True).click()
    says(page, "Not valid")
    expect(cell(page, 0, 2)).to_have_attribute("aria-label", "D, breaks a rule, changed")
    expect(page.locator(".faults")).to_contain_text("demand D 1")
    expect(cell(page, 0, 2)).to_have_attribute("title", re.compile("D has 2 crews"))
    expect(page.locator(".moved", has_text="Shifts")).to_contain_text("15was 14")
    expect(page.locator(".missed")).to_contain_text("▲2")
    page.click("#repair-around")
    says(page, "No valid rota keeps these pins")
    expect(page.locator("#findings")).to_contain_text("D at Crew 1, Wed")
    page.click("#unpin")
    page.click("#repair")
    says(page, "Repair changed 1 cell. No valid rota is nearer.")
    assert cells(page) == solved

    cell(page, 0, 0).drag_to(cell(page, 0, 4))
    expect(cell(page, 0, 0)).to_have_text("N")
    cell(page, 0, 0).click()
    page.get_by_role("menuitem", name="Swap with").click()
    cell(page, 0, 4).click()
    says(page, "meets every rule")
    assert cells(page) == solved


def test_the_keyboard_alone_changes_pins_repairs_undoes_and_saves(opened, spec):
    page = opened(SMALL + "maximize weekends off\n")
    says(page, "proven best")
    solved = cells(page)
    other = "N" if solved[8] == "D" else "D"
    tab_to(page, "[data-cell]")
    press(page, "ArrowDown", "ArrowRight", other.lower())
    says(page, "Not valid")
    press(page, "Control+z")
    says(page, "proven best")
    assert cells(page) == solved
    press(page, "Control+Shift+z", " ")
    expect(cell(page, 1, 1)).to_have_class(re.compile("pinned"))
    tab_to(page, "#repair", "Shift+Tab")
    press(page, "Enter")
    says(page, "Repair changed")
    expect(cell(page, 1, 1)).to_be_focused()
    repaired = cells(page)
    assert repaired[8] == other
    tab_to(page, "#save-rota", "Shift+Tab")
    press(page, "Enter")
    expect(page.locator("#toast")).to_contain_text("Saved small.rota")
    saved = read_rota(spec.with_suffix(".rota"), load(spec)).rota
    assert [name.replace("-", "–") for row in saved.rows for name in row] == repaired

    tab_to(page, "[data-cell]")
    # To swap two days off would change nothing, so the day off goes to the crew that works.
    row, arrow = (0, "ArrowUp") if repaired[15] == "–" else (2, "ArrowDown")
    press(page, "Enter", "-", f"Shift+{arrow}")
    expect(cell(page, row, 1)).to_have_accessible_name(re.compile("Day off.*changed"))
    expect(cell(page, 1, 1)).to_have_text(repaired[7 * row + 1])


def test_stages_are_clicked_through_and_rotas_compared(opened, spec):
    spec.with_suffix(".rota").write_text("D D D D D D D\nN N N N N N N\n- - - - - - -\n")
    page = opened()
    page.click("#tab-choose")
    for word in ("blocks", "order"):
        choice = page.locator("[data-choose]", has_text=word).first
        line = choice.locator("code").first.text_content()
        choice.click()
        expect(page.locator(".line.fresh")).to_have_text(line)
    page.locator("[data-choose]:enabled", has_text="Strike out").first.click()
    expect(page.locator(".line.fresh")).to_contain_text("forbid -")
    page.click("[data-stage=rotas]")
    page.locator("[data-keep]").first.click()
    page.click("#tab-compare")
    expect(page.locator("#compare article h3")).to_have_text(["small.rota", "Rota 1"])
    expect(page.locator(".compared tr", has_text="break a rule")).to_contain_text("★ 0")
    page.get_by_role("button", name="Work on it").first.click()
    says(page, "Not valid")
    assert cells(page)[:7] == ["D"] * 7
    page.on("dialog", lambda leaving: leaving.accept())
    page.reload()
    page.click("#tab-compare")
    expect(page.locator("#compare article h3")).to_have_text(["Rota 1", "small.rota"])


def test_each_format_downloads(opened, spec):
    page = opened()
    starts = {
        "html": b"<!DOCTYPE",
        "xlsx": b"PK",
        "ics": b"BEGIN:VCALENDAR",
        "csv": b"",
        "json": b"{",
    }
    says(page, "meets every rule")
    for format in (*starts, "rota"):
        page.click("#open-download")
        page.select_option("[name=format]", format)
        if format == "ics":
            page.fill("[name=start]", "2027-01-04")
            page.select_option("[name=crew]", label="All")
        with page.expect_download() as download:
            page.locator("#download .primary").click()
        assert download.value.suggested_filename == f"small.{format}"
        file = spec.with_name(f"got.{format}")
        download.value.save_as(file)
        assert file.read_bytes().lstrip().startswith(starts.get(format, b""))
        if format not in ("html", "ics"):
            rows = read_rota(file, load(spec)).rota.rows
            assert [name.replace("-", "–") for row in rows for name in row] == cells(page)


def test_with_no_file_it_offers_a_start_and_writes_only_on_saving(opened, spec):
    page = opened(None)
    page.get_by_role("button", name="The starter").click()
    says(page, "meets every rule")
    page.click("#take-back")
    page.get_by_role("button", name="DuPont").click()
    says(page, "meets every rule")
    assert Counter(cells(page)) == {"D": 7, "N": 7, "–": 14}
    assert not spec.exists()
    page.click("#save-spec")
    expect(page.locator("#file-state")).to_have_text("Saved")
    assert load(spec).title == "DuPont"


def test_rules_for_dated_plans_are_no_error_and_can_be_given_crews(opened):
    page = opened(SMALL.replace("crews 3", 'leave AL "Annual leave"'))
    says(page, "The rules are sound")
    expect(page.locator("#open-download")).to_be_disabled()
    page.get_by_role("button", name="Apply").click()
    expect(page.locator("#answer [data-cell]")).to_have_count(21)


def test_a_design_has_its_charts_and_fits_a_phone(opened):
    page = opened(example("table-2.shift"))
    page.set_viewport_size({"width": 360, "height": 740})
    expect(page.locator(".charts figure")).to_have_count(7)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    heights = page.locator(".line", has_text=re.compile("^(  |demand)")).evaluate_all(
        "lines => lines.map((line) => line.offsetHeight)"
    )
    assert max(heights) < 1.5 * min(heights), "a row of the demand's table wraps"


def test_the_cover_by_the_clock_follows_a_changed_cell(opened):
    page = opened("crews 1\nshift D 08:00-16:00\ndemand 08:00-16:00 1\n")
    monday = page.locator(".charts figcaption").first
    expect(monday).to_contain_text("shortage 0 h")
    cell(page, 0, 0).press("Delete")
    expect(monday).to_contain_text("shortage 8 h")
    expect(monday).to_be_in_viewport()


def test_staffs_have_their_own_grids_and_users_text_stays_text(opened):
    markup = "<img src=x onerror=alert(1)>"
    staffs = "".join(f'staff {name} "{markup}" {{\n  crews 2\n}}\n' for name in "ab")
    text = f'title "{markup}"\nshift D "{markup}"\ndemand D 2\nblock work 2..4\n{staffs}'
    page = opened(text)
    expect(page.locator(".staff h3")).to_have_text([markup] * 2)
    expect(page.locator("#title")).to_have_text(markup)
    page.click("#tab-choose")
    page.select_option("#staff", "b")
    page.locator("[data-choose]").first.click()
    expect(page.locator("#text")).to_have_value(re.compile(r"crews 2\n  blocks [\d ]+\n}\n$"))
    page.click("#tab-rota")
    page.fill("#text", f'{text}use "{markup}"\n`{markup}`\n')
    expect(page.locator("#findings")).to_contain_text(markup)
    assert page.locator("main img").count() == 0
