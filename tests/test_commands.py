import http.server
import io
import json
import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from conftest import LAUNCHER

JUNE = ["--from", "2023-06-01", "--to", "2023-06-03"]


def table(text):
    return pd.read_csv(io.StringIO(text), index_col="timestamp", parse_dates=True)


def test_market_resamples_as_pandas_does(muskox, sample, tmp_path):
    done = muskox("market", sample, "--resolution", "1h")
    raw = pd.read_csv(tmp_path / sample, index_col=0, comment="#")
    expected = raw.set_axis(pd.to_datetime(raw.index, utc=True)).resample("1h").mean()
    pd.testing.assert_frame_equal(table(done.stdout), expected, check_names=False, check_freq=False, check_dtype=False)
    assert "Generated sample" in done.stderr


def test_smard_files_merge_as_pandas_reads_them(muskox, real_market):
    files = sorted(real_market.glob("de-lu/*_Hour.csv"))
    ours = table(muskox("market", *files).stdout)
    assert len(files) == 6
    assert len(ours) == 17544
    for file in files:
        raw = pd.read_csv(file, sep=";", thousands=",", na_values="-")
        local = pd.to_datetime(raw["Start date"], format="%b %d, %Y %I:%M %p")
        assert list(local.dt.tz_localize("Europe/Berlin", ambiguous="infer")) == list(ours.index)
        for name, column in raw.iloc[:, 2:].items():
            values = (column.abs() if "(import)" in name else column).astype(float).set_axis(ours.index)
            assert any(values.equals(ours[other].astype(float)) for other in ours), name


def test_backtest_scores_match_its_forecasts(muskox, sample, tmp_path):
    options = ["--model", "naive,smile-boosted", "--window", "30d", "--json", "--forecasts", "out/f.csv"]
    models = json.loads(muskox("backtest", sample, *JUNE, *options).stdout)["models"]
    forecasts = table((tmp_path / "out/f.csv").read_text())
    assert list(forecasts) == ["actual", "naive", "smile-boosted"]
    assert len(forecasts) == 72
    errors = forecasts.sub(forecasts.actual, axis=0).abs()
    for model in models:
        assert model["mae"] == pytest.approx(errors[model["name"]].mean())
        assert model["rmse"] == pytest.approx((errors[model["name"]] ** 2).mean() ** 0.5)
        assert model["rmae"] == pytest.approx(model["mae"] / errors.naive.mean())


def test_forecast_is_the_same_from_a_file_that_ends_at_gate_closure(muskox, sample, tmp_path):
    known = table(muskox("market", sample).stdout)[:"2023-10-28 21:45"].astype(float)
    known.loc["2023-10-28 09:00":, known.columns != "price_eur_mwh"] = None
    known.to_csv(tmp_path / "known.csv")
    whole, cut = (muskox("forecast", file, "--day", "2023-10-29", "--window", "60d") for file in (sample, "known.csv"))
    assert whole.stdout == cut.stdout
    assert whole.stdout.startswith("timestamp,forecast\n2023-10-28T22:00:00Z,")
    assert table(whole.stdout).forecast.count() == 25


def test_every_option_changes_the_result(muskox, sample):
    options = [
        "",
        "--target load_actual_mw",
        "--tz UTC",
        "--known-ahead load_actual_mw",
        "--holidays none",
        "--window 30d",
        "--refit 1d",
        "--resolution 1d",
        "--latents latents.zarr",
        "--latents latents.zarr --strict",
        "--latents latents.zarr --region=-10,10,-30,20",
        "--latents latents.zarr --components 2",
        "--latents latents.zarr --issue-times",
        "--latents latents.zarr --rows-run-north",
        "--latents latents.zarr --first-longitude -180",
        "--latents latents.zarr --same-time",
    ]
    runs = [muskox("backtest", sample, *JUNE, "--model", "ridge", "--json", *extra.split()) for extra in options]
    assert len({json.loads(run.stdout)["models"][0]["mae"] for run in runs}) == len(options)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("market absent.csv", "absent.csv does not exist"),
        ("market FILE --resolution often", "not a length of time"),
        ("backtest FILE --from 2023-06-01", "--to"),
        ("backtest FILE JUNE --target prize_eur_mwh", "Did you mean price_eur_mwh?"),
        ("backtest FILE JUNE --model rige", "Did you mean ridge?"),
        ("backtest FILE JUNE --region germany", "need --latents"),
        ("backtest FILE JUNE --forecasts FILE", "is one of the inputs"),
        ("backtest FILE JUNE --latents .", "not a Zarr group"),
        ("backtest FILE --from 2024-01-01 --to 2024-01-02", "nothing to score"),
        ("forecast FILE --day 2023-01-03", "Too little history"),
        ("run FILE", ".java, .jsh or .ipynb"),
        ("bakctest", "bakctest"),
    ],
)
def test_bad_input_gets_one_message(muskox, sample, arguments, message):
    done = muskox(*arguments.replace("FILE", sample).replace("JUNE", " ".join(JUNE)).split(), status=2)
    assert done.stdout == ""
    assert len(done.stderr.splitlines()) == 1
    assert message in done.stderr


def test_a_damaged_chunk_is_named(muskox, sample, tmp_path):
    shutil.copytree(tmp_path / "latents.zarr", tmp_path / "damaged.zarr")
    (tmp_path / "damaged.zarr/latent_states_input/3.0.0.0.0").write_bytes(b"junk")
    done = muskox("backtest", sample, *JUNE, "--latents", "damaged.zarr", status=2)
    assert done.stderr.startswith("Error: damaged.zarr: chunk latent_states_input/3.0.0.0.0 is damaged")


def test_a_full_disk_is_an_error_and_a_closed_pipe_is_not(sample, tmp_path):
    def status(redirection):
        command = f'set -o pipefail; "$0" market {sample} {redirection}'
        return subprocess.run(["bash", "-c", command, LAUNCHER], cwd=tmp_path, capture_output=True).returncode

    assert status("> /dev/full") == 2
    assert status("| head -1") == 0


def test_fetch_takes_its_token_and_address_from_the_environment(muskox, tmp_path):
    tokens = []

    class Service(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            tokens.append(self.headers["SECURITY_TOKEN"])
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b"""<Publication_MarketDocument><type>A44</type><TimeSeries>
                <in_Domain.mRID>10YFR-RTE------C</in_Domain.mRID><curveType>A03</curveType><Period>
                <start>2023-05-31T22:00Z</start><end>2023-06-03T22:00Z</end><resolution>PT60M</resolution>
                <Point><position>1</position><price.amount>-5</price.amount></Point>
                </Period></TimeSeries></Publication_MarketDocument>""")

    command = ["fetch", "--source", "entsoe", "--zone", "FR", "--only", "prices", *JUNE]
    with http.server.HTTPServer(("127.0.0.1", 0), Service) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        env = {"ENTSOE_ENDPOINT_URL": f"http://127.0.0.1:{server.server_port}/api", "MUSKOX_CACHE": str(tmp_path / "c")}
        assert "needs a token" in muskox(*command, env={**env, "ENTSOE_API_KEY": ""}, status=2).stderr
        done = muskox(*command, "--output", "fr.parquet", "--quality", env={**env, "ENTSOE_API_KEY": "hunter2"})
        server.shutdown()
    assert set(tokens) == {"hunter2"}
    assert "100.0%" in done.stdout
    assert list(pd.read_parquet(tmp_path / "fr.parquet").price_eur_mwh) == [-5] * 72


def test_two_processes_fill_one_empty_cache_at_once(muskox, sample, tmp_path):
    command = ("backtest", sample, "--from", "2023-02-01", "--to", "2023-02-02", "--latents", "latents.zarr")
    env = {"MUSKOX_CACHE": str(tmp_path / "cache")}

    def run(name):
        done = muskox(*command, "--model", "ridge,boosted,mlp", "--forecasts", f"{name}.csv", env=env)
        assert "Warning" not in done.stderr
        return table((tmp_path / f"{name}.csv").read_text())

    with ThreadPoolExecutor() as pool:
        first, second = pool.map(run, "ab")
    for other in (second, run("from the cache")):
        pd.testing.assert_frame_equal(first, other)
    assert not list((tmp_path / "cache").rglob(".muskox-*"))
