"""In real Chromium. Any error in its console, a breach of the content policy among them, fails a test."""

import io
import re
from dataclasses import replace

import numpy as np
import pytest
from browsing import CHROMIUM, chromium
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader
from served import Served

from taishin.analysis import Rectangle, regular_frame
from taishin.ifc_mapping.writing import building_ifc
from taishin.ifc_mapping.writing.colours import LEGEND

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")
expect.set_options(timeout=60_000)

NAME = "<img src=x onerror=alert(1)>"
PATIENCE = 600_000
"""In ms. The first job may compile the solver."""


@pytest.fixture(scope="module")
def browser():
    with chromium() as own:
        yield own


@pytest.fixture
def page(browser, server):
    faults = []
    with browser.new_context(base_url=server.address, locale="en-GB", reduced_motion="reduce") as context:
        context.set_default_timeout(60_000)
        page = context.new_page()
        # Chromium logs each answer of 4xx, and some tests ask for one.
        page.on(
            "console",
            lambda own: (
                own.type == "error"
                and not re.search("status of (401|422)", own.text)
                and faults.append(own.text)
            ),
        )
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: faults.append(dialog))
        page.on("request", lambda own: own.url.startswith("http://127.0.0.1:") or faults.append(own.url))
        yield page
    assert faults == []


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """Its four columns are 1 m deep and 1.8 m clear, so they are short ones. Their names hold HTML."""
    frame = regular_frame([5000], [4000], [2500], Rectangle(1000, 1000), Rectangle(450, 700))
    columns = tuple(replace(own, identity=replace(own.identity, name=NAME)) for own in frame.columns)
    path = tmp_path_factory.mktemp("page") / "=cmd().ifc"
    path.write_bytes(building_ifc(replace(frame, columns=columns)))
    return path


@pytest.fixture(scope="module")
def rated(server, model):
    return server.wait(server.rate(model))


def opened(page, job):
    page.goto(job["page"])
    page.locator("[data-ready]").wait_for()


def picture(page):
    """Of the canvas, below any label on it."""
    page.evaluate("new Promise(requestAnimationFrame)")
    return np.array(Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")).astype(float)[
        60:
    ]


def highlighted(page):
    red, green, blue = picture(page).transpose(2, 0, 1)
    return (red > green + 80) & (blue > green + 50)


def has_colour(page, state):
    """Light scales all three channels alike."""
    pixels, wanted = picture(page) + 1, np.array([*bytes.fromhex(LEGEND[state].rgb[1:])]) + 1
    shares = pixels / pixels.sum(axis=2, keepdims=True)
    return (np.abs(shares - wanted / wanted.sum()).max(axis=2) < 0.01).sum() > 500


def test_from_an_upload_to_a_highlighted_finding_and_the_pdf(page, model, server):
    page.goto("/")
    page.get_by_role("button", name="Rate the building").click()
    expect(page.get_by_role("alert")).to_contain_text("Choose a model first")
    page.locator("#upload [type=file]").set_input_files(model)
    page.get_by_label("Ground").select_option("3")
    page.get_by_label("Year of design").fill("1995")
    page.get_by_role("button", name="Rate the building").click()
    page.locator("[data-ready]").wait_for(timeout=PATIENCE)
    result = server.http.get(page.url.replace("/assessments", "/api/assessments") + "/result.json").json()
    assert (result["basis"]["soil"], result["basis"]["year"]) == (3, 1995)
    expect(page.locator("h1")).to_have_text("=cmd() Revision 1")
    shown = float(page.locator("[data-limit=safety] strong").inner_text())
    assert shown <= result["rating"]["safety"] < shown + 0.01

    assert not highlighted(page).any()
    page.locator(".finding", has_text="Short columns").get_by_role("button").click()
    expect(page.locator(".shown")).to_contain_text("Short columns: 4 highlighted")
    lit = highlighted(page)
    assert lit.sum() > 2000

    rows, columns = np.nonzero(
        lit & np.roll(lit, 6, 0) & np.roll(lit, -6, 0) & np.roll(lit, 6, 1) & np.roll(lit, -6, 1)
    )
    page.locator("canvas").click(position={"x": int(columns[-1]), "y": int(rows[-1]) + 60})
    expect(page.locator("#panel-element h3")).to_have_text(NAME)
    expect(page.locator(".facts div", has_text="Main bars")).to_contain_text("assumed")
    assert page.locator("img").count() == 0

    with page.expect_download() as download:
        page.get_by_role("link", name="Download the report").click()
    assert "Short columns" in PdfReader(download.value.path()).pages[0].extract_text()


def test_the_view_works_by_keyboard(page, rated):
    opened(page, rated)
    assert has_colour(page, "yielded") or has_colour(page, "failed")
    page.get_by_role("radio", name="Damage").press("ArrowRight")
    expect(page.get_by_role("slider")).to_have_attribute("aria-valuetext", re.compile("Safety limit"))
    page.get_by_role("slider").press("Home")
    expect(page.locator("[data-part=caption]")).to_have_text("Largest drift 0, base shear 0 kN")
    assert not has_colour(page, "yielded") and not has_colour(page, "failed")
    at_rest = picture(page)
    page.locator("canvas").press("ArrowLeft")
    assert (picture(page) != at_rest).mean() > 0.01

    page.get_by_role("button", name="Play the push").press("Enter")
    expect(page.locator("[data-part=caption]")).to_contain_text("Safety limit")
    expect(page.get_by_role("button", name="Play the push")).to_have_attribute("aria-pressed", "false")

    page.get_by_role("tab", name="Curve").press("ArrowLeft")
    page.keyboard.press("Tab")
    page.keyboard.type("onerror")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("#panel-element h3")).to_have_text(NAME)
    assert highlighted(page).any()
    page.keyboard.press("Escape")
    assert not highlighted(page).any()


def test_an_assumption_is_corrected_and_the_revisions_are_compared(page, rated, server):
    opened(page, rated)
    page.get_by_text("Columns with assumed bars").click()
    bars = page.locator("[data-entry=columns]").get_by_label("Bars")
    bars.fill("lots")
    page.get_by_role("button", name="Run it again").click()
    expect(page.get_by_role("alert")).to_contain_text('bars = "lots"')
    bars.fill("24-D25")
    page.get_by_role("button", name="Run it again").click()
    expect(page.locator("h1")).to_contain_text("Revision 2")
    page.locator("[data-ready]").wait_for(timeout=PATIENCE)
    result = server.http.get(page.url.replace("/assessments", "/api/assessments") + "/result.json").json()
    assert {(own["bars"], own["bars_source"]) for own in result["members"] if own["role"] == "column"} == {
        ("24-D25", "settings")
    }

    page.goto(f"/projects/{rated['project']}")
    expect(page.locator(".chart .mark.safety")).to_have_count(2)
    page.get_by_role("button", name="Compare").click()
    page.locator("[data-ready]").wait_for(timeout=PATIENCE)
    page.locator(".finding", has_text="Changed").get_by_role("button").first.click()
    assert highlighted(page).any()


def test_dropped_files_are_told_apart_and_a_refusal_is_explained(page):
    page.goto("/")
    dropped = page.evaluate_handle(
        """(names) => {
          const transfer = new DataTransfer();
          for (const name of names) transfer.items.add(new File([""], name));
          return transfer;
        }""",
        ["bars.stb", "<b>.ifc", "site.toml"],
    )
    page.locator("#upload").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator(".drop .badge")).to_have_text(["Schedule", "Model", "Settings"])
    page.get_by_role("button", name="Remove bars.stb").click()
    page.get_by_role("button", name="Rate the building").click()
    expect(page.locator(".failure")).to_contain_text("<b>.ifc is empty.")


def test_a_refusal_is_introduced_in_japanese(page):
    page.goto("/")
    page.get_by_role("link", name="日本語").click()
    files = [{"name": name, "mimeType": "text/plain", "buffer": b"?"} for name in ("a.ifc", "a.toml")]
    page.locator("#upload input[type=file]").set_input_files(files)
    page.get_by_role("button", name="評価を開始").click()
    expect(page.locator("#upload [role=alert]")).to_contain_text("（英語）。 a.toml is not valid TOML")
    page.get_by_role("button", name="a.toml を取り除く").click()
    page.get_by_role("button", name="評価を開始").click()
    expect(page.locator(".failure")).to_contain_text("（英語）。 a.ifc is not an IFC file")


def test_pages_fit_a_narrow_screen_in_japanese(page, rated):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto("/")
    page.get_by_role("link", name="日本語").click()
    for path in ("/", "/docs", f"/projects/{rated['project']}", rated["page"]):
        page.goto(path)
        assert page.evaluate("[document.documentElement.lang, document.documentElement.scrollWidth]") == [
            "ja",
            360,
        ]
    expect(page.locator(".finding", has_text="極短柱")).to_be_visible()


def test_a_browser_signs_in_with_the_token_and_deletes_a_project(page, tmp_path):
    with Served(tmp_path / "data", TAISHIN_TOKEN=(token := "a-token-for-this-test")) as guarded:
        made = guarded.http.post(
            "/api/projects", json={"name": NAME}, headers={"Authorization": f"Bearer {token}"}
        )
        page.goto(guarded.address + made.json()["page"])
        page.get_by_label("Token").fill(token)
        page.keyboard.press("Enter")
        expect(page.locator("h1")).to_have_text(NAME)
        page.wait_for_load_state()
        page.get_by_role("button", name="Delete").click()
        page.get_by_role("dialog").get_by_role("button", name="Delete").click()
        expect(page.get_by_text("No projects yet")).to_be_visible()
        page.close()  # Before its server, from which it may still be loading.
