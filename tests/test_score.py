"""`muskox score` on real prices, with files as pandas, R and Excel write them, against pandas' own arithmetic."""

import csv
import json
import math

import numpy as np
import pandas as pd
import pytest

DAYS = slice("2024-10-21", "2024-11-03")  # The clocks go back on 27 October.


def p_value(better, worse, actual):
    gains = ((worse - actual).abs() - (better - actual).abs()).groupby(actual.index.date).mean()
    return math.erfc(gains.mean() / math.sqrt(gains.var(ddof=0) / len(gains)) / math.sqrt(2)) / 2


def hand_in(teams, folder):
    teams["=1+1"].rename("forecast").to_csv(folder / "=1+1.csv")
    teams["index"].rename("y_pred").reset_index().to_csv(folder / "index.csv")
    german = teams["excel"].tz_localize(None).rename("Preis (€/MWh)")
    german.to_csv(folder / "excel.csv", sep=";", decimal=",", date_format="%d.%m.%Y %H:%M", encoding="utf-8-sig")
    teams["book"].tz_localize(None).rename("Prognose").to_excel(folder / "book.xlsx")
    teams["arrow"].to_frame("lgbm").to_parquet(folder / "arrow.parquet")
    # R numbers the rows, and leaves out the zone and the time of midnight.
    utc = teams["r"].tz_convert("UTC")
    rows = [f'"{i + 1}",{time:%Y-%m-%d %H:%M:%S},{value}\n' for i, (time, value) in enumerate(utc.items())]
    (folder / "r.csv").write_text('"","time","fit"\n' + "".join(rows).replace(" 00:00:00", ""))
    quarters = [teams["quarters"].shift(15 * k, freq="min") + k - 1.5 for k in range(4)]
    pd.concat(quarters).rename("price").to_csv(folder / "quarters.csv.gz")
    messy = teams["messy"].rename("forecast")
    messy.iloc[[2, 3]] = [np.inf, np.nan]
    pd.concat([messy, messy.iloc[20:23]]).to_csv(folder / "messy.csv")


def test_a_folder_is_ranked_as_pandas_ranks_it(muskox, real_market, tmp_path):
    truth = real_market / "de-lu/Day-ahead_prices_202301010000_202501010000_Hour.csv"
    smard = pd.read_csv(truth, sep=";", thousands=",", na_values="-")
    price = smard.iloc[:, 2].set_axis(pd.date_range("2023", periods=len(smard), freq="h", tz="Europe/Berlin"))
    price = price.rename_axis("time")
    names = ["=1+1", "index", "excel", "book", "arrow", "r", "quarters", "messy"]
    teams = {
        name: ((1 - k / 8) * price.shift(24) + k / 8 * price.shift(48)).round(2)[DAYS] for k, name in enumerate(names)
    }
    folder = tmp_path / "in"
    folder.mkdir()
    hand_in(teams, folder)
    error = (teams["index"] - price[DAYS]).abs()
    teams["index"][error < error.quantile(0.95)].rename("forecast").to_csv(folder / "easy.csv")
    teams["index"][:24].rename("forecast").to_csv(folder / "day.csv")
    (folder / "copy.csv").symlink_to(truth)
    (folder / "empty.csv").touch()

    found = json.loads(muskox("score", "in", "--truth", truth, "--json", "--report", "report.html").stdout)

    actual = price[DAYS].drop(price[DAYS].index[[2, 3]])
    scored = pd.DataFrame(teams).loc[actual.index]
    errors = scored.sub(actual, axis=0).abs()
    order = list(errors.mean().sort_values().index)
    naive = price.tz_localize(None).groupby(level=0).last().shift(7, freq="D")[actual.index.tz_localize(None)]
    assert [model["name"] for model in found["models"]] == order
    for model in found["models"]:
        own = errors[model["name"]]
        assert model["mae"] == pytest.approx(own.mean())
        assert model["rmse"] == pytest.approx(math.sqrt((own**2).mean()))
        assert model["rmae"] == pytest.approx(own.mean() / np.abs(naive.to_numpy() - actual).mean())
    assert [model["p_vs_first"] for model in found["models"][1:]] == pytest.approx(
        [p_value(scored[order[0]], scored[name], actual) for name in order[1:]], rel=1e-5
    )
    assert (found["periods"], found["from"], found["to"]) == (14 * 24 - 1, DAYS.start, DAYS.stop)
    assert sorted(each["name"] for each in found["unranked"]) == ["copy", "day", "easy", "empty"]
    notes = "\n".join(found["notes"])
    assert "messy repeats 3 periods" in notes
    assert "messy lacks 2 of 337 periods: 2024-10-21 02:00+02:00 to 2024-10-21 03:00+02:00" in notes
    assert "easy is not ranked" in (tmp_path / "report.html").read_text()


def test_the_commands_own_files_are_submissions(muskox, sample, tmp_path):
    days = ("--from", "2023-03-01", "--to", "2023-03-07")
    options = ("--model", "naive,ridge", "--target", "load_actual_mw", "--forecasts", "ours.csv", "--json")
    backtest = json.loads(muskox("backtest", sample, *days, *options).stdout)
    found = json.loads(muskox("score", "ours.csv", "--truth", sample, *days, "--strict", "--json").stdout)
    assert found["targets"] == ["load_actual_mw"]
    assert {model["name"]: model["mae"] for model in found["models"]} == pytest.approx(
        {f"ours: {model['name']}": model["mae"] for model in backtest["models"]}
    )
    assert (
        "one of the inputs" in muskox("score", "ours.csv", "--truth", sample, "--report", "ours.csv", status=2).stderr
    )
    assert "does not exist" in muskox("score", "theirs.csv", "--truth", sample, status=2).stderr


def test_a_zone_that_looks_like_a_formula_stays_text(muskox, tmp_path):
    (tmp_path / "a.csv").write_text("timestamp,zone,price\n2024-01-01T00:00Z,=1+1,-5\n2024-01-01T01:00Z,=1+1,2\n")
    muskox("market", "a.csv", "--output", "b.csv")
    with (tmp_path / "b.csv").open() as file:
        assert list(csv.reader(file))[1] == ["2024-01-01T00:00:00Z", "-5", "'1 1"]
