"""The demo's report and JupyterLab, in headless Chromium."""

import re
import shutil
import urllib.error
import urllib.request
from pathlib import Path

import nbformat
import pytest
from conftest import LAUNCHER, running_lab
from playwright.sync_api import expect, sync_playwright


@pytest.fixture
def page():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("needs Chromium on the PATH; .ci/run installs it")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])
        yield browser.new_page(viewport={"width": 1400, "height": 1400})
        browser.close()


@pytest.fixture
def lab(tmp_path):
    with running_lab(LAUNCHER, tmp_path) as address_and_token:
        yield address_and_token


def open_notebook(page, lab, folder, sources):
    kernel = {"kernelspec": {"name": "muskox", "display_name": "Java (Muskox)"}}
    cells = [nbformat.v4.new_code_cell(source.strip()) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / "a.ipynb")
    address, token = lab
    page.set_default_timeout(120_000)
    page.goto(f"{address}/lab/tree/a.ipynb?{token}")
    page.get_by_text(re.compile(r"Java \(Muskox\) \| (Idle|Unknown)")).wait_for()


def use_dark_theme(page):
    page.get_by_role("menuitem", name="Settings", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Theme", exact=True).click()
    page.get_by_text("JupyterLab Dark", exact=True).click()
    page.locator("body[data-jp-theme-light=false]").wait_for(state="attached")
    page.locator("#jupyterlab-splash").wait_for(state="detached")


def test_the_demo_prints_a_labelled_leaderboard_and_its_report_opens_offline(muskox, tmp_path, request):
    lines = muskox("demo").stdout.splitlines()
    assert lines[0].startswith("Generated sample")
    ranking = [line.split()[0] for line in lines[4:8]]
    assert set(ranking[:3]) == {"ridge", "boosted", "mlp"}
    assert ranking[3] == "naive"

    page = request.getfixturevalue("page")
    requests = []
    page.on("request", lambda sent: requests.append(sent.url))
    page.goto((tmp_path / "muskox-demo/report.html").as_uri())
    expect(page.locator("svg", has_text="Generated sample")).to_have_count(3)
    expect(page.locator("table").first.locator("tbody td:first-child")).to_have_text(ranking)
    assert requests == [page.url]


def test_a_saved_chart_zooms_and_keeps_text_as_text(muskox, page, tmp_path):
    hostile = "</script><img src=x onerror=alert(1)>"
    (tmp_path / "a.jsh").write_text(f"""
        var values = new double[1_000_000];
        values[500_000] = 777;
        var positions = IntStream.range(0, 1_000_000).asDoubleStream().toArray();
        Chart.overNumbers("A million", "x").line("{hostile}", positions, values)
    """)
    saved = Path(muskox("run", "a.jsh").stdout.strip())
    assert saved.stat().st_size < 200_000
    page.on("pageerror", lambda error: pytest.fail(str(error)))
    page.goto(saved.as_uri())
    for _ in range(2):
        box = page.locator(".surface").bounding_box()
        middle, height = box["x"] + box["width"] / 2, box["y"] + 50
        page.mouse.move(middle - 4, height)
        page.mouse.down()
        page.mouse.move(middle + 4, height)
        page.mouse.up()
    page.mouse.move(middle, height)
    expect(page.locator(".muskox-tip")).to_contain_text(f"{hostile}: 777")
    expect(page.locator(".ticks")).to_be_hidden()
    expect(page.locator("img")).to_have_count(0)
    page.mouse.dblclick(middle, height)
    expect(page.locator(".ticks")).to_be_visible()
    page.locator("[data-key]").click()
    expect(page.locator("[data-mark]")).to_be_hidden()


def test_jupyterlab_runs_a_notebook_shows_values_on_hover_and_interrupts(page, lab, tmp_path):
    sources = [
        "var table = market(sample().marketFile());\ntable",
        'plot(table.between("2023-06-01", "2023-06-01"))',
        'backtest(features(table, "price").standard(), "2023-02-01", "2023-12-31", forest().trees(200))',
        "table.toTable().rowCount()",
    ]
    address, _ = lab
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/api/contents")

    requests = []
    page.on("request", lambda sent: requests.append(sent.url))
    open_notebook(page, lab, tmp_path, sources)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    page.locator(".jp-OutputArea progress").wait_for()
    page.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(page.get_by_text("Evaluation interrupted")).to_be_visible(timeout=2000)
    expect(page.locator(".jp-OutputArea progress")).to_have_count(0)
    page.locator(".jp-CodeCell .cm-content").last.click()
    page.keyboard.press("Control+Enter")
    expect(page.locator(".jp-OutputArea").last).to_contain_text("35040", timeout=60_000)

    expect(page.locator(".jp-OutputArea table", has_text="price_eur_mwh")).to_have_count(1)
    page.locator(".jp-OutputArea .surface").hover(position={"x": 2, "y": 50})
    expect(page.locator(".muskox-tip")).to_have_text(
        re.compile(r"1 Jun 2023, 00:00 CEST\s+price_eur_mwh: [-\d.]+ EUR/MWh")
    )
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []
    page.screenshot(path=tmp_path / "light.png")

    use_dark_theme(page)
    expect(page.locator(".jp-OutputArea svg text").first).to_have_css(
        "fill", re.compile(r"\(255, 255, 255"), timeout=60_000
    )
    page.screenshot(path=tmp_path / "dark.png")
