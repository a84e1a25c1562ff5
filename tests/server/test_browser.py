"""The page in headless Chromium, from upload to download, against the real service."""

import io
import json
import os
import re
import shutil
import zipfile
from dataclasses import replace

import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from serving import DONE, PATIENCE_S, unpack_format_1, wait_for
from small_job import HUT, write_hut

from tulangan.detailing.examples.catalog import DEMO, EXAMPLES
from tulangan.detailing.model.geometry import Section

pytestmark = pytest.mark.slow

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    # WebGL without a graphics card.
    "--enable-unsafe-swiftshader",
]
MARKUP = "<img src=x> & <b>Pos</b>"
FAILING_RED, HOOP_ORANGE = (0xDC, 0x2F, 0x2F), (0xE0, 0x8A, 0x1E)


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        must_run = os.environ.get("CI", "").lower() in ("true", "1")
        (pytest.fail if must_run else pytest.skip)("Chromium is not on PATH")
    expect.set_options(timeout=PATIENCE_S * 1000)
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=found, args=FLAGS) as browser,
    ):
        yield browser


@pytest.fixture
def page(browser):
    """Its `errors` gather what reaches the console, and any request that leaves the service."""
    with browser.new_context(locale="en-GB", viewport={"width": 1366, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE_S * 1000)
        page.errors = []
        page.on("console", lambda line: line.type == "error" and page.errors.append(line.text))
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on(
            "request", lambda asked: "//127.0.0.1:" in asked.url or page.errors.append(asked.url)
        )
        yield page


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link, exact=True).click()
    return download.value.path().read_bytes()


def pixels_of(page, colour):
    """Where the 3D view shows the colour, in any light or shade."""
    picture = Image.open(io.BytesIO(page.locator("canvas").screenshot())).convert("RGB")

    def matches(pixel):
        shade = pixel[0] / colour[0]
        return shade > 0.65 and all(
            abs(p - shade * c) < 12 for p, c in zip(pixel, colour, strict=True)
        )

    places = ((x, y) for y in range(0, picture.height, 2) for x in range(0, picture.width, 2))
    return [place for place in places if matches(picture.getpixel(place))]


def test_upload_to_download_works_with_no_console_error(site, page, tmp_path):
    slender = replace(HUT, name=MARKUP, columns=(Section.rectangle(250, 250),))
    page.goto(site.web().url)
    page.locator("input[type=file]").set_input_files(
        write_hut(tmp_path / "Pos jaga é.ifc", slender)
    )
    expect(page.get_by_role("cell", name="250 x 250")).to_be_visible()

    press(page, "Design the building")
    expect(page.get_by_text("Ss and S1 are never guessed")).to_be_visible()
    page.get_by_label("Name", exact=True).fill(MARKUP)
    page.get_by_label("Ss (g)").fill("1,0")
    page.get_by_label("S1 (g)").fill("0.4")
    page.get_by_label("Site class").select_option("SD")
    # SNI 1726:2019 Tabel 6: Fa = 1.1, so SDS = 2/3 × 1.1 × 1.0.
    expect(page.locator(".spectrum")).to_contain_text("0.733 g")
    press(page, "Design the building")
    expect(page.locator(".stages .now")).to_be_visible()

    # A special frame's columns must be 300 wide (SNI 2847 18.7.2.1).
    expect(page.locator(".verdict")).to_contain_text("not for construction")
    expect(page.locator("h1")).to_have_text(MARKUP)
    expect(page.locator(".rows .row").first).to_have_class(re.compile("fail"))
    page.get_by_text("What fails, and what would mend it").click()
    expect(page.locator(".overview .checks")).to_contain_text("18.7.2.1")
    red = wait_for(lambda: pixels_of(page, FAILING_RED), "failing members in the 3D view")
    x, y = red[len(red) // 2]
    page.locator("canvas").click(position={"x": x, "y": y})
    expect(page.locator(".member .badge")).to_have_text("Fails")
    expect(page.locator(".member .checks li").first).to_have_class("fail")
    wait_for(lambda: pixels_of(page, HOOP_ORANGE), "hoops in the 3D view")

    page.get_by_role("tab", name="Building and remarks").click()
    expect(page.get_by_role("cell", name="Static base shear")).to_be_visible()
    page.get_by_role("tab", name="Sheets").click()
    assert page.locator(".sheet img").evaluate("picture => picture.naturalWidth") == 3000
    page.get_by_role("tab", name="Files").click()
    results = downloaded(page, "results.json")
    assert json.loads(results)["status"] == "fail"
    archive = zipfile.ZipFile(io.BytesIO(downloaded(page, "Download all (ZIP)")))
    assert archive.read("results.json") == results
    assert {"reinforced.ifc", "drawings.pdf", "report.pdf", "bbs.xlsx"} <= set(archive.namelist())

    press(page, "Indonesia")
    expect(page.locator(".verdict")).to_contain_text("bukan untuk pelaksanaan")
    page.get_by_role("link", name="Beranda dan riwayat").click()
    expect(page.get_by_role("link", name=MARKUP)).to_be_visible()
    press(page, "Ubah dan jalankan ulang")
    expect(page.get_by_label("S1 (g)")).to_have_value("0.4")
    assert page.errors == []


def test_signing_in_an_example_a_project_file_and_cancelling(site, page, tmp_path):
    token = "a-token-for-this-test-only"
    site.redis()
    web = site.web(tokens=token)
    page.goto(web.url)
    page.get_by_label("Access token").fill(token)
    press(page, "Sign in")
    press(page, EXAMPLES[DEMO].title.en)
    expect(page.locator(".spectrum svg")).to_be_visible()
    expect(page.locator("canvas")).to_be_visible()

    (tmp_path / "site.toml").write_text("[site]\nss = 0.5\ns1 = 0.2\nspt = [[30, 20]]\n")
    page.locator("input[type=file]").set_input_files(tmp_path / "site.toml")
    expect(page.get_by_text("Also set by the project file: site.spt")).to_be_visible()
    page.get_by_label("Concrete f′c").fill("35")
    page.locator("summary", has_text="All settings").click()
    text = page.locator("textarea")
    expect(text).to_have_value(re.compile("^fc = 35 ", re.MULTILINE))
    text.fill(text.input_value().replace('# owner = ""', "owner = Dinas PU"))
    press(page, "Design the building")
    expect(page.get_by_text("No worker can be reached")).to_be_visible()
    web.api.client.headers["Authorization"] = f"Bearer {token}"
    project = web.api.client.get(f"/api/jobs/{page.url.rpartition('/')[2]}/project").text
    assert {"spt = [[30, 20]]", "fc = 35", 'owner = "Dinas PU"'} <= set(project.splitlines())

    press(page, "Cancel")
    expect(page.locator(".badge")).to_have_text("Cancelled")
    page.on("dialog", lambda question: question.accept())
    press(page, "Remove")
    expect(page.get_by_text("None yet.")).to_be_visible()
    page.get_by_role("link", name="HTTP API").click()
    expect(page.get_by_role("heading", name="POST /api/jobs")).to_be_visible()
    assert page.errors == []


def test_a_refused_model_and_a_refused_value_are_explained_where_they_stand(site, page, tmp_path):
    (tmp_path / "denah.ifc").write_bytes(b"AC1032" + bytes(100))
    page.goto(site.web().url)
    press(page, "Indonesia")
    expect(page.get_by_role("button", name="Pilih berkas")).to_be_visible()
    page.locator("input[type=file]").set_input_files(tmp_path / "denah.ifc")
    expect(page.locator(".problem")).to_contain_text("denah.ifc adalah gambar AutoCAD")
    page.get_by_label("Beton f′c").fill("300")
    expect(page.get_by_label("Beton f′c")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".field", has_text="Beton f′c")).to_contain_text('tulis "K-300"')
    assert all("422" in error for error in page.errors)


def test_a_job_of_format_1_is_shown(site, page):
    unpack_format_1(site.data)
    page.goto(f"{site.web().url}/#/job/{DONE}")
    page.locator(".rows .row").first.click()
    expect(page.locator(".member .checks li").first).to_have_class("fail")
    page.get_by_role("tab", name="Building and remarks").click()
    expect(page.get_by_role("cell", name="Static base shear")).to_be_visible()
    assert page.errors == []
