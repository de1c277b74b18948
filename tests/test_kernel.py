"""What cells show, through Jupyter's own client."""

import base64
import functools
import http.server
import re
import threading
import time

import pytest
import xarray as xr
from kernels import error_text, started

HOSTILE = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def kernel(private_cache, tmp_path_factory):
    with started("muskox", tmp_path_factory.mktemp("kernel")) as kernel:
        kernel.run('var market = market(sample().marketFile()); var data = features(market, "price").standard();')
        yield kernel


def test_our_errors_are_one_message_and_others_keep_their_trace(kernel):
    assert re.fullmatch(r"absent.csv does not exist[^\n]*", error_text(kernel.run('market("absent.csv")')))
    assert "\tat " in error_text(kernel.run('Integer.parseInt("x")'))
    assert re.search(r'int a = "text".*incompatible types', error_text(kernel.run('int a = "text";')), re.DOTALL)


def test_a_method_can_be_redefined(kernel):
    kernel.run("int twice(int a) { return 2 * a; }")
    assert kernel.result('String twice(int a) { return "" + a + a; }\ntwice(2)')["text/plain"] == "22"


def test_every_example_in_the_help_runs_without_noise(kernel):
    assert "<code>plotOverview(market)</code>" in kernel.result("help()")["text/html"]
    downloads = kernel.result('String.join("\\n", help("download").examples())')["text/plain"].splitlines()
    assert len(downloads) == 7
    for example in kernel.result('String.join("\\n", help().examples())')["text/plain"].splitlines():
        # Downloads would call live services, so they are only compiled.
        code = f"Runnable never = () -> {example};" if example in downloads else example
        assert kernel.result(f"{code};\n1" if code.startswith(("var", "Runnable")) else code), example


@pytest.mark.parametrize(
    "code", ["plot(market)", 'LinePlot.create("T", market.toTable(), "flow_fr_mw", "price_eur_mwh")']
)
def test_a_chart_is_html_with_an_image_beside_it(kernel, code):
    data = kernel.result(code)
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")
    assert "Chart: " in data["text/plain"]
    assert not re.search(r"https?:|require\(", data["text/html"])


def test_show_puts_a_chart_in_the_cell(kernel):
    messages = kernel.run("plot(market).show(); plotOverview(market).show();")
    assert [(message["type"], "image/png" in message["data"]) for message in messages] == [("display_data", True)] * 2


def test_text_from_files_stays_text(kernel, tmp_path):
    field = xr.DataArray([[1.0, 2.0], [3.0, 4.0]], {"lat": [50, 51], "lon": [8, 9]})
    store = tmp_path / "hostile.zarr"
    xr.Dataset({"t": field.assign_attrs(units=HOSTILE, long_name=HOSTILE)}, attrs={"title": HOSTILE}).to_zarr(
        store, zarr_format=2
    )
    (tmp_path / "a.csv").write_text(f"{HOSTILE},b\n{HOSTILE},1\n")
    variable = f'variable("{store}", "t")'
    group = f'zarr("{store}").group()'
    for code in (
        group,
        f'{group}.array("t")',
        variable,
        f"plotMap({variable})",
        f'Table.read().csv("{tmp_path}/a.csv")',
    ):
        html = kernel.result(code)["text/html"]
        assert "&lt;img src=x" in html, code
        assert "<img src=x" not in html


def test_progress_is_a_bar_that_updates_in_place_and_goes(kernel):
    messages = kernel.run('backtest(data, "2023-10-01", "2023-10-16", schedule().refitEvery("1d"), boosted())')
    first, *updates, last, result = messages
    assert re.search(r"<progress value=.* s left", first["data"]["text/html"])
    assert updates and {message["type"] for message in [*updates, last]} == {"update_display_data"}
    assert len({message["transient"]["display_id"] for message in messages[:-1]}) == 1
    assert last["data"] == {"text/plain": ""}
    assert result["type"] == "execute_result"


@pytest.fixture(scope="module")
def slow_server(sample_paths):
    """Serves the sample's store, but its states and everything else only after a long wait."""
    release = threading.Event()

    class Slow(http.server.SimpleHTTPRequestHandler):
        def do_GET(self):
            if re.search(r"latent_states_input/\d|chart_data", self.path):
                release.wait(60)
            else:
                super().do_GET()

        def log_message(self, *_):
            pass

    with http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(Slow, directory=sample_paths[1])
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        release.set()
        server.shutdown()


@pytest.mark.parametrize(
    "work",
    [
        'latents("SERVER").region(FRANCE).pool()',
        'smard("DE-LU").endpoint("SERVER/chart_data").fetch("2023-01-01", "2023-03-01")',
        'backtest(data, "2023-04-01", "2023-12-31", best())',
        'backtest(data, "2023-04-01", "2023-12-31", schedule().refitEvery("1d"), lasso())',
        "fit(data, forest().trees(100_000))",
        "fit(data, smileBoosted().trees(100_000))",
        "fit(data, boosted().trees(1_000_000))",
        "fit(data, cnn(latents(sample().latentStore())).epochs(1000))",
    ],
)
def test_an_interrupt_stops_the_work_and_keeps_the_state(kernel, slow_server, work):
    kernel.run("mlp().device(); var stopped = new java.util.concurrent.CountDownLatch(1);")
    timer = threading.Timer(2, kernel.manager.interrupt_kernel)
    timer.start()
    messages = kernel.run(f"try {{ {work.replace('SERVER', slow_server)}; }} finally {{ stopped.countDown(); }}")
    returned = time.monotonic()
    assert "interrupted" in error_text(messages)
    bars = {message["transient"]["display_id"]: message["data"] for message in messages if "transient" in message}
    assert all(bar == {"text/plain": ""} for bar in bars.values())
    # The cell returns at once; what counts is that its threads have ended too.
    busy = 'Thread.getAllStackTraces().keySet().stream().anyMatch(thread -> thread.getName().startsWith("muskox-"))'
    while kernel.result(f"stopped.getCount() > 0 || {busy}")["text/plain"] == "true":
        assert time.monotonic() - returned < 2
    assert kernel.result("market.size()")["text/plain"] == "35040"
