"""Quantiles, saved models, resuming and accuracy, through the command line."""

import io
import json
import os
import subprocess
import time

import pandas as pd
import pytest
from conftest import LAUNCHER

OCTOBER = ("--from", "2023-10-01", "--to", "2023-10-31")


def test_a_backtest_gives_quantiles_importance_and_value(muskox, sample, tmp_path):
    extras = ("--quantiles", "0.1,0.9", "--importance", "--battery", "1,2,0.9", "--latents", "latents.zarr")
    files = ("--forecasts", "f.csv", "--report", "r.html")
    result = json.loads(muskox("backtest", sample, "--model", "ridge", *OCTOBER, *extras, *files, "--json").stdout)
    table = pd.read_csv(tmp_path / "f.csv")
    assert list(table.columns) == ["timestamp", "actual", "ridge", "ridge_q10", "ridge_q90"]
    (ridge,) = result["models"]
    assert ridge["coverage"]["0.8"] == pytest.approx(table.actual.between(table.ridge_q10, table.ridge_q90).mean())
    assert ridge["importance"][0]["group"] == "latent"
    assert 0.5 < result["battery"][1]["share"] < 1
    assert "Calibration" in (tmp_path / "r.html").read_text()


def test_a_saved_model_forecasts_the_same_in_another_process(muskox, sample):
    day = ("forecast", sample, "--day", "2023-05-01", "--latents", "latents.zarr")
    fitted = muskox(*day, "--model", "cnn", "--quantile-method", "qra", "--save", "m.muskox")
    assert "Device of the neural models" in fitted.stderr
    assert pd.read_csv(io.StringIO(fitted.stdout)).shape == (24, 15)
    assert muskox(*day, "--load", "m.muskox").stdout == fitted.stdout
    assert "leave out --strict" in muskox(*day, "--load", "m.muskox", "--strict", status=2).stderr


def test_a_week_is_scored_by_horizon_and_its_forecast_is_the_same_every_way(muskox, sample, tmp_path):
    terms = ("--model", "ridge", "--strict", "--issued-at", "10:00", "--quantiles", "0.1,0.9")
    week = (sample, "--weather", "runs.csv", "--horizon", "7")
    files = ("--forecasts", "f.csv", "--report", "r.html")
    result = json.loads(muskox("backtest", *week, *terms, *OCTOBER, *files, "--json").stdout)
    table = pd.read_csv(tmp_path / "f.csv")
    assert list(table.columns) == ["timestamp", "horizon", "actual", "ridge", "ridge_q10", "ridge_q90"]
    errors = (table.ridge - table.actual).abs().groupby(table.horizon).mean()
    assert [each["mae"] for each in result["models"][0]["horizons"]] == pytest.approx(list(errors))
    assert (len(table), result["on_trust"]) == (7 * 745, [])
    assert errors[1] < errors[4] < errors[7]
    assert "days ahead" in (tmp_path / "r.html").read_text()

    day = ("forecast", *week, "--day", "2023-10-01")
    printed = muskox(*day, *terms).stdout
    days = (pd.to_datetime(table.timestamp) - pd.Timestamp("2023-09-30T22:00Z")).dt.days
    scored = table[table.horizon == days + 1].iloc[:, 3:].to_numpy()
    for csv in (printed, muskox(*day, *terms, "--save", "m").stdout, muskox(*day, "--load", "m").stdout):
        assert pd.read_csv(io.StringIO(csv), index_col=0).to_numpy() == pytest.approx(scored)
    assert "fit it again" in muskox(*day[:-3], "8", *day[-2:], "--load", "m", status=2).stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--model", "lear:1456"), "needs 1456 days"),
        (("--model", "lear:long"), "such as lear:364"),
        (("--model", "cnn"), "--latents"),
        (("--quantiles", "10,90"), "such as 0.1 and 0.9"),
        (("--horizon", "15"), "from 1 to 14"),
        (("--issued-at", "14:00"), "already published"),
        (("--available", "price=soon"), "D-1 18:00"),
        (("--battery", "1,2"), "such as 1,2,0.9"),
    ],
)
def test_bad_options_get_one_message(muskox, sample, options, message):
    assert message in muskox("backtest", sample, *OCTOBER, *options, status=2).stderr


def test_a_killed_backtest_resumes_with_the_same_forecasts(muskox, sample, tmp_path):
    env = {"MUSKOX_CACHE": str(tmp_path / "cache")}
    command = ["backtest", sample, "--model", "boosted", "--refit", "2d", *OCTOBER, "--forecasts"]
    with subprocess.Popen([LAUNCHER, *command, "killed.csv"], cwd=tmp_path, env={**os.environ, **env}) as process:
        while len(list(tmp_path.glob("cache/backtests/*/[0-9a-f]*"))) < 4 and process.poll() is None:
            time.sleep(0.02)
        process.kill()
    assert "Resumed with" in muskox(*command, "resumed.csv", env=env).stdout
    assert not list(tmp_path.glob("cache/backtests/*"))
    assert "Resumed" not in muskox(*command, "whole.csv", env=env).stdout
    assert (tmp_path / "resumed.csv").read_text() == (tmp_path / "whole.csv").read_text()


def test_lear_does_not_depend_on_the_number_of_threads(muskox, sample, tmp_path):
    for cores in (1, 5):
        env = {"MUSKOX_JAVA_OPTIONS": f"-XX:ActiveProcessorCount={cores}"}
        muskox("backtest", sample, "--model", "lear:84", *OCTOBER, "--forecasts", f"{cores}.csv", env=env)
    assert (tmp_path / "1.csv").read_text() == (tmp_path / "5.csv").read_text()


def test_best_beats_the_published_ensemble_on_a_sample_of_days(muskox, real_data):
    command = ("accuracy", "--market", "DE", "--model", "best", "--days", "28", "--json", "--data", real_data)
    done = muskox(*command, env={"MUSKOX_JAVA_OPTIONS": ""})
    row = json.loads(done.stdout)["rows"][0]
    assert row["mae"] < row["published_mae"]
