"""Several bidding zones from the command line."""

import io
import json

import pandas as pd
import pytest

JUNE = ["--from", "2023-06-01", "--to", "2023-06-07"]


def test_a_backtest_has_a_row_and_a_score_for_each_zone(muskox, europe, tmp_path):
    options = ["--model", "naive,ridge", "--horizon", "2", "--json", "--forecasts", "all.csv", "--report", "all.html"]
    scores = json.loads(muskox("backtest", "europe", "--zones", "all", *JUNE, *options).stdout)
    rows = pd.read_csv(tmp_path / "all.csv")
    assert list(rows) == ["timestamp", "zone", "horizon", "actual", "naive", "ridge"]
    errors = (rows.ridge - rows.actual).abs().groupby(rows.zone).mean().to_dict()
    assert {zone["zone"]: zone["mae"] for zone in scores["models"][1]["targets"]} == pytest.approx(errors)
    for zone in europe:
        given = pd.read_csv(tmp_path / f"europe/{zone}.csv", parse_dates=[0], index_col=0).price_eur_mwh
        own = rows[rows.zone == zone]
        assert own.actual.tolist() == given[pd.to_datetime(own.timestamp)].tolist()
    assert "The errors of ridge by zone" in (tmp_path / "all.html").read_text()


def test_a_forecast_of_zones_equals_each_zones_own(muskox, europe):
    day = ["--day", "2023-06-01", "--model", "ridge", "--strict"]
    both = pd.read_csv(io.StringIO(muskox("forecast", "europe", "--zones", "nl,France", *day).stdout))
    assert list(both) == ["timestamp", "zone", "forecast"]
    alone = pd.read_csv(io.StringIO(muskox("forecast", "europe", "--zone", "FR", *day).stdout))
    assert both[both.zone == "FR"].forecast.tolist() == pytest.approx(alone.forecast.tolist())
    assert "--zone" in muskox("forecast", "europe", "--zones", "FR", *day, "--save", "a", status=2).stderr
