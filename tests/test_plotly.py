"""Tablesaw's jsplot figures, drawn by Plotly in JupyterLab."""

import json

import nbformat
import pytest
from playwright.sync_api import expect
from test_browser import lab, open_notebook, page  # noqa: F401

HOSTILE = """</script><img src=x onerror=alert(1)><a href="x">R&D</a> 'q' $a$ \\"""
SETUP = """
import tech.tablesaw.plotly.components.*;
import tech.tablesaw.plotly.components.Axis;
import tech.tablesaw.plotly.traces.*;
var t = market(sample().marketFile()).between("2023-06-01", "2023-06-07").resample("1h").toTable();
t.addColumns(StringColumn.create("day", IntStream.range(0, t.rowCount()).mapToObj(row -> "day " + row / 24)));
var price = "price_eur_mwh";
var unshown = Histogram.create("Never shown", t, price);
plot(unshown)
"""
STYLED = """
new Figure(
    Layout.builder("Styled", "Time", "EUR/MWh").plotBgColor("#fff8e0").height(350).build(),
    ScatterTrace.builder(t.column("timestamp"), t.column(price)).mode(ScatterTrace.Mode.LINE)
        .line(Line.builder().color("#d55e00").width(4).dash(Line.Dash.DOT).build()).build())
"""
TEXT = f"""
var text = {json.dumps(HOSTILE)};
Figure.builder().layout(Layout.builder(text, text, text).showLegend(true).height(400).width(1000).build())
    .addTraces(BarTrace.builder(new Object[] {{text, "b"}}, new double[] {{1, 2}}).name(text).build())
    .addEventHandlers((element, id) -> element + ".dataset.handled = " + element + ".id === '" + id + "';").build()
"""
KINDS = {
    'PiePlot.create("Pie", t, "day", price)': ".slice",
    'BoxPlot.create("Box", t, "day", price)': "path.box",
}
SOURCES = [SETUP, STYLED, TEXT, *KINDS]


@pytest.fixture
def notebook(page, lab, tmp_path):  # noqa: F811
    """A page on which all cells have run. Nothing in it may raise an alert, or ask another host."""
    address, _ = lab
    requests, alerts = [], []
    page.on("request", lambda sent: requests.append(sent.url))
    page.on("dialog", lambda dialog: (alerts.append(dialog.type), dialog.accept()))
    open_notebook(page, lab, tmp_path, SOURCES)
    menu(page, "Run", "Run All Cells")
    yield page
    assert [url for url in requests if not url.startswith((address, "data:", "blob:"))] == []
    assert "alert" not in alerts


def menu(tab, name, item):
    tab.get_by_role("menuitem", name=name, exact=True).click()
    tab.locator(".lm-Menu").get_by_text(item, exact=True).click()


def output(tab, cell):
    return tab.locator(".jp-CodeCell").nth(cell).locator(".jp-OutputArea")


def run(tab, cell):
    tab.locator(".jp-CodeCell .cm-content").nth(cell).click()
    tab.keyboard.press("Control+Enter")


def expect_drawn(tab, count):
    expect(tab.locator("[class^=muskox-figure]:not(:has(> img)) .muskox-plotly")).to_have_count(count, timeout=120_000)


def saved(tab, folder):
    """Saves the notebook, and gives it with the numbers of the cells that carry Plotly."""
    with tab.expect_response(lambda reply: reply.request.method == "PUT" and "contents/a.ipynb" in reply.url):
        tab.keyboard.press("Control+s")
    book = nbformat.read(folder / "a.ipynb", 4)
    return book, [number for number, cell in enumerate(book.cells) if len(str(cell.outputs)) > 2_000_000]


def test_plotly_draws_figures_offline_and_outlives_the_output_that_brought_it(notebook, tmp_path):
    tab, figures = notebook, len(SOURCES) - 1
    expect_drawn(tab, figures)
    tab.screenshot(path=tmp_path / "figures.png")
    line = output(tab, 1).locator("path.js-line")
    expect(line).to_have_css("stroke", "rgb(213, 94, 0)")
    expect(line).to_have_css("stroke-width", "4px")
    expect(output(tab, 1).locator("rect.bg").first).to_have_css("fill", "rgb(255, 248, 224)")
    expect(output(tab, 1).locator(".gtitle")).to_have_text("Styled")
    output(tab, 2).locator(".bars .point").first.hover(force=True)
    expect(output(tab, 2).locator(".hoverlayer")).to_contain_text("<img")
    for part in (".gtitle", ".xtitle", ".ytitle", ".legendtext", ".xtick text"):
        expect(output(tab, 2).locator(part).first).to_have_text(HOSTILE)
    expect(output(tab, 2).locator("img, svg a")).to_have_count(0)
    expect(output(tab, 2).locator(".muskox-plotly")).to_have_attribute("data-handled", "true")
    for cell, mark in enumerate(KINDS.values(), start=3):
        expect(output(tab, cell).locator(mark).first).to_be_attached()
    trusted, carriers = saved(tab, tmp_path)
    assert carriers == [1]
    assert all("image/png" in cell.outputs[-1].data for cell in trusted.cells)

    # A browser that has never seen the notebook finds Plotly in it.
    tab.evaluate("new Promise(done => indexedDB.deleteDatabase('muskox').onsuccess = done)")
    tab.reload()
    expect_drawn(tab, figures)

    # Running its cell again takes Plotly out of the notebook, but not out of the page or the browser.
    run(tab, 1)
    expect(tab.locator(".jp-CodeCell .jp-InputPrompt").nth(1)).to_have_text(f"[{len(SOURCES) + 1}]:", timeout=60_000)
    expect_drawn(tab, figures)
    assert saved(tab, tmp_path)[1] == []
    tab.reload()
    expect_drawn(tab, figures)

    # With neither, the images stay, and say how to get it back.
    tab.evaluate("new Promise(done => indexedDB.deleteDatabase('muskox').onsuccess = done)")
    tab.reload()
    expect(tab.get_by_text("restart the kernel and show a figure")).to_have_count(figures, timeout=120_000)
    tab.screenshot(path=tmp_path / "images.png")
    menu(tab, "Kernel", "Restart Kernel…")
    with tab.expect_response(lambda reply: "/restart" in reply.url):
        tab.get_by_role("button", name="Confirm Kernel Restart").click()
    run(tab, 0)
    run(tab, 3)
    expect_drawn(tab, figures)
    expect(tab.get_by_text("restart the kernel and show a figure")).to_have_count(0)

    # Someone else's notebook runs no script.
    trusted.cells[0].source += " // edited elsewhere"
    assert saved(tab, tmp_path)[1] == [3]
    nbformat.write(trusted, tmp_path / "a.ipynb")
    tab.reload()
    expect(tab.locator(".jp-OutputArea img")).to_have_count(len(SOURCES), timeout=120_000)
    assert tab.locator(".jp-OutputArea img").evaluate_all("all => all.every(image => image.naturalWidth > 0)")
    assert tab.evaluate("window.muskoxPlotly") is None
