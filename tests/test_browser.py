"""The demo's report and JupyterLab, in headless Chromium."""

import os
import re
import shutil
import subprocess
import urllib.error
import urllib.request

import nbformat
import pytest
from conftest import LAUNCHER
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
    """The address of a running JupyterLab, with its token."""
    folders = {f"JUPYTER{name}_DIR": str(tmp_path / ".jupyter") for name in ("_CONFIG", "_DATA", "_RUNTIME")}
    offline = ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    server = subprocess.Popen(
        [LAUNCHER, "lab", "--no-browser", "--port=0", "--LabApp.extension_manager=readonly", *offline],
        cwd=tmp_path,
        env={**os.environ, **folders},
        stderr=subprocess.PIPE,
        text=True,
    )
    try:
        yield next(found for line in server.stderr if (found := re.search(r"(http://127\S+)/lab\?(token=\w+)", line)))
    finally:
        server.terminate()
        server.communicate(timeout=60)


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
    expect(page.locator("tbody td:first-child")).to_have_text(ranking)
    assert requests == [page.url]


def test_jupyterlab_shows_tables_and_charts_inline(page, lab, tmp_path):
    sources = ["var table = market(sample().marketFile());\ntable", "table.toTable()", "plot(table)"]
    kernel = {"kernelspec": {"name": "muskox", "display_name": "Java (Muskox)"}}
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), tmp_path / "a.ipynb")
    address, token = lab.groups()
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/api/contents")

    page.set_default_timeout(120_000)
    page.goto(f"{address}/lab/tree/a.ipynb?{token}")
    page.get_by_text(re.compile(r"Java \(Muskox\) \| (Idle|Unknown)")).wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()
    chart = page.locator(".jp-OutputArea img")
    chart.wait_for()
    assert chart.evaluate("image => image.decode().then(() => image.naturalWidth)") > 500
    expect(page.locator(".jp-OutputArea table", has_text="price_eur_mwh")).to_have_count(2)
    page.screenshot(path=tmp_path / "lab.png")
