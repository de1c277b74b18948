"""A newcomer's tasks on SMARD's real downloads, typed into JupyterLab. Each output is also saved as a picture."""

import re

import pytest
from playwright.sync_api import expect
from test_browser import lab, open_notebook, page, use_dark_theme  # noqa: F401

SMILE = "import smile.regression.*; import smile.math.kernel.*;\n"
# Each cell, and a pattern for its output. The figures are pandas' on the same files.
TASKS = {
    'var m = market("downloads/*_Hour.csv");\nm': r"price_eur_mwh.*2023-01-01 00:00\+01:00",
    "m.head(3)": r"-5\.17.*-1\.07.*-1\.47",
    "m.describe()": r"25%.*price_eur_mwh17,?544",
    'm.where(r -> r.get("price_eur_mwh") < 0).groupBy("year").count("price_eur_mwh")': r"2023301\s*2024457",
    'm = m.derive("residual_mw", r -> r.get("load_forecast_mw") - r.get("gen_forecast_solar_mw"));\n'
    "m.tail(2)": "residual_mw",
    'm.groupBy("weekday").mean("price_eur_mwh")': "Mon.*Tue.*Wed.*Thu.*Fri.*Sat.*Sun",
    'plot(m.groupBy("hour").mean(), "price_eur_mwh")': "hour",
    'plot(m.groupBy("hour", "month").pivot("price_eur_mwh").mean())': "Jan.*Feb.*Dec",
    'm.select("price_eur_mwh").resample("1y")': r"95\.18.*78\.51",
    'm.correlations("price_eur_mwh", "residual_mw", "load_actual_mw")': "Correlations",
    "plotCorrelation(m)": "price_eur_mwh",
    'm.between("2021", "2021")': "The table covers 2023-01-01",
    'm.series("price").map(p -> Math.min(p, 200)).max()': "row number",
    'm.series("price").mapValues(p -> Math.min(p, 200)).describe()': "200",
    'm.head(3).values("price")': r"-5\.17, -1\.07",
    'var data = features(m, "price").standard().strict()\n'
    '    .derive("square", r -> Math.pow(r.get("load_forecast_mw"), 2));\n'
    'data.matrix("2024-01-01", "2024-06-30")': "x has 4,367 rows.*square",
    'data.derive("leak", r -> r.get("load_actual_mw")).matrix("2024-01", "2024-01")': "load_actual_mw.*not",
    SMILE + 'var svr = regressor("svr", (x, y) -> SVM.fit(x, y, new GaussianKernel(12), '
    "new SVM.Options(0.1, 3))).mostRows(1000);\n"
    'var gp = regressor("gp", (x, y) -> GaussianProcessRegression.fit(x, y, new GaussianKernel(12), '
    "new GaussianProcessRegression.Options(0.1))).mostRows(1000);\n"
    'backtest(data, "2024-06-01", "2024-06-14", svr, gp, naive())': "rMAE.*(svr|gp).*naive",
    'forecast(data, "2024-06-12", boosted()).explain()': "baseline.*Exact Shapley values: boosted",
    'backtest(features(m, "price", "load_actual_mw").standard(), '
    '"2024-06-01", "2024-06-14", naive(), ridge())': "load_actual_mw.*ridge.*naive",
    'var states = latents(sample().latentStore()).region(GERMANY).between("2023-01", "2023-02");\n'
    'var split = states.dataset(m, "price_eur_mwh", "load_actual_mw").splitAt("2023-02-15");\n'
    "cnn().epochs(1).train(split.training()).score(split.test())": "Generated.*load_actual_mw",
    'fit(data, "2023-04-01", mlp().hook(s -> {\n'
    '    IO.println("epoch " + s.epoch()); if (s.epoch() == 2) s.stop(); }));': r"epoch 2(?!.*epoch 3)",
    'backtest(data, "2024-06-01", "2024-06-14", ridge()).write("teams/=1+1.csv");\n'
    'backtest(data, "2024-06-01", "2024-06-14", naive()).write("teams/blue.csv");\nscore("teams", m)': r"=1\+1.*blue",
    'ScatterPlot.create("Load and price", m.head(500).toTable(), "load_actual_mw", "price_eur_mwh")': "Load and price",
    'help("filter")': r"where\(",
    "double half(double price) { return prise / 2; }": "Did you mean price",
    'm.groupby("hour")': "Did you mean groupBy",
}
CONTRAST = """element => {
    const luminance = colour => colour.match(/[\\d.]+/g).slice(0, 3).map(v => (v / 255) ** 2.2)
        .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
    const style = getComputedStyle(element);
    const [text, ground] = [luminance(style.color), luminance(style.backgroundColor)];
    return Math.max(text / ground, ground / text);
}"""


@pytest.mark.usefixtures("sample_paths")
def test_each_task_takes_a_line(page, lab, real_market, tmp_path):  # noqa: F811
    (tmp_path / "downloads").symlink_to(real_market / "de-lu")
    open_notebook(page, lab, tmp_path, [*TASKS, ""])
    cell = page.locator(".jp-CodeCell.jp-mod-active")
    page.locator(".jp-CodeCell .cm-content").first.click()
    for number, (source, pattern) in enumerate(TASKS.items(), 1):
        page.keyboard.press("Control+Enter")
        expect(cell.locator(".jp-InputPrompt"), source).to_have_text(f"[{number}]:", timeout=120_000)
        expect(cell.locator(".jp-OutputArea"), source).to_contain_text(re.compile(pattern, re.DOTALL), timeout=30_000)
        cell.screenshot(path=tmp_path / f"task-{number:02}.png")
        page.keyboard.press("ArrowDown")

    page.keyboard.press("Enter")
    page.keyboard.insert_text('m.select("load_fore')
    page.keyboard.press("Tab")
    page.locator(".jp-Completer-item", has_text="load_forecast_mw").click()
    expect(cell.locator(".cm-content")).to_contain_text('m.select("load_forecast_mw')

    page.keyboard.press("Control+a")
    page.keyboard.insert_text("backtest(")
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".jp-Tooltip")).to_contain_text('backtest(data, "20', timeout=60_000)
    page.screenshot(path=tmp_path / "tooltip.png")

    page.keyboard.press("Control+a")
    page.keyboard.insert_text('IO.println("spinning"); while (m.size() > 0) {}')
    page.keyboard.press("Control+Enter")
    expect(cell.locator(".jp-OutputArea")).to_contain_text("spinning")
    page.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(cell.locator(".jp-OutputArea")).to_contain_text("Evaluation interrupted")

    marked = page.locator(".jp-OutputArea span", has_text="groupby").first
    assert marked.evaluate(CONTRAST) > 4.5
    use_dark_theme(page)
    assert marked.evaluate(CONTRAST) > 4.5
    page.screenshot(path=tmp_path / "dark.png")
