"""The table verbs give pandas' values."""

import numpy as np
import pandas as pd
import pytest

MEASURES = ("mean", "median", "sum", "min", "max", "count")
SCRIPT = """
var m = marketReader().timeZone("UTC").read("in.csv").timeZone("ZONE");
void save(String name, Table table) { table.write().csv(name + ".csv"); }
save("describe", m.describe());
save("correlations", m.correlations());
save("head", m.head(3).toTable());
save("tail", m.tail(-5).toTable());
save("where", m.where(r -> r.get("a") < 40 && r.time().getHour() >= 12).toTable());
save("derive", m.derive("c", r -> r.get("a") - 2 * r.get("b")).toTable());
save("pivot", m.groupBy("hour", "month").pivot("a").mean());
for (var step : List.of("1w", "1M", "3mo", "1y")) save(step, m.resample(step).toTable());
for (var key : List.of("hour", "weekday", "month", "year")) {
    var groups = m.groupBy(key);
    SAVES
}
""".replace("SAVES", "".join(f'save(key + "-{measure}", groups.{measure}());' for measure in MEASURES))


def generated(step):
    random = np.random.default_rng(18)
    times = pd.date_range("2022-11-17 05:00", "2024-04-03", freq=step, tz="UTC", name="timestamp")
    table = pd.DataFrame({"a": random.normal(50, 40, len(times)).round(2)}, times)
    table["b"] = (1e6 + table.a * 30 + random.normal(0, 900, len(times))).round(1)
    table.iloc[3000:3500, 0] = np.nan
    return table.mask(random.random(table.shape) < 0.01)


def check(muskox, folder, table, zone):
    table.to_csv(folder / "in.csv")
    (folder / "verbs.jsh").write_text(SCRIPT.replace("ZONE", zone))
    muskox("run", "verbs.jsh")
    table = table.tz_convert(zone)
    local = table.index
    expected = {
        "describe": table.describe().T,
        "correlations": table.corr(),
        "head": table.head(3),
        "tail": table.tail(-5),
        "where": table[(table.a < 40) & (local.hour >= 12)],
        "derive": table.assign(c=table.a - 2 * table.b),
        "pivot": table.a.groupby([local.hour, local.month]).mean().unstack(),
        "1w": table.resample("W-MON", closed="left", label="left").mean(),
        "1M": table.resample("MS").mean(),
        "3mo": table.resample("QS").mean(),
        "1y": table.resample("YS").mean(),
    }
    for key in ("hour", "weekday", "month", "year"):
        expected |= {
            f"{key}-{measure}": table.groupby(getattr(local, key.replace("weekday", "day_of_week"))).agg(measure)
            for measure in MEASURES
        }
    for name, theirs in expected.items():
        ours = pd.read_csv(folder / f"{name}.csv", index_col=0).filter(regex="^(?!.*available_at)")
        np.testing.assert_allclose(ours.to_numpy(float), theirs.to_numpy(float), rtol=1e-9, err_msg=name)
        if isinstance(theirs.index, pd.DatetimeIndex):
            assert list(pd.to_datetime(ours.index, utc=True)) == list(theirs.index), name
    assert list(pd.read_csv(folder / "weekday-mean.csv").weekday) == ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


@pytest.mark.parametrize(("step", "zone"), [("15min", "Europe/Berlin"), ("1h", "Europe/Lisbon")])
def test_generated_values_with_gaps(muskox, tmp_path, step, zone):
    check(muskox, tmp_path, generated(step), zone)


def test_real_finnish_prices(muskox, tmp_path, real_market):
    table = pd.read_csv(real_market / "europe/FI.csv.gz", index_col=0, parse_dates=True)
    table = table[["price_eur_mwh", "load_forecast_mw"]].set_axis(["a", "b"], axis=1)
    check(muskox, tmp_path, table.loc["2023":"2024"], "Europe/Helsinki")
