"""mlforecast with LightGBM, on a table with 24 rows a day: boosted.py FILE FIRST_DAY DAYS."""

import sys
import warnings
from functools import partial

import lightgbm
import numpy as np
import pandas as pd
from mlforecast import MLForecast
from timing import report

LAGS = [1, 2, 3, 7]
WINDOW_DAYS = 730
REFIT_DAYS = 14


class FromLevel(lightgbm.LGBMRegressor):  # type: ignore[misc, unused-ignore]
    """Learns the distance from the last week's mean, as Muskox's model does."""

    @staticmethod
    def relative(inputs: pd.DataFrame) -> pd.DataFrame:
        lags = {f"lag{lag}": inputs[f"lag{lag}"] - inputs["level"] for lag in LAGS}
        return inputs.assign(**lags).drop(columns="level")

    def fit(self, inputs: pd.DataFrame, targets: pd.Series) -> "FromLevel":
        super().fit(self.relative(inputs), targets - inputs["level"])
        return self

    def predict(self, inputs: pd.DataFrame) -> pd.Series:
        return super().predict(self.relative(inputs)) + inputs["level"].to_numpy()


def calendar(times: pd.DatetimeIndex) -> pd.DataFrame:
    columns = {"hour": times.hour, "weekday": times.weekday + 1, "season": times.month % 12 // 3}
    year = (times.dayofyear - 1) / (365 + times.is_leap_year)
    cycles = {"hour": times.hour / 24, "half_day": times.hour / 12, "weekday": times.weekday / 7, "year": year}
    for name, share in cycles.items():
        columns |= {f"{name}_sin": np.sin(2 * np.pi * share), f"{name}_cos": np.cos(2 * np.pi * share)}
    columns |= {name: times.weekday == day for name, day in {"monday": 0, "saturday": 5, "sunday": 6}.items()}
    return pd.DataFrame(columns, times, dtype=float)


def backtest(path: str, first_day: str, days: int) -> pd.DataFrame:
    table = pd.read_csv(path, index_col=0, parse_dates=True).tz_localize(None).set_axis(["y", "a", "b"], axis=1)
    end = pd.Timestamp(first_day) + pd.Timedelta(days=days)
    table = table[table.index < end].tail(24 * (days + WINDOW_DAYS + 14))
    dates = table.index.normalize()
    level = table["y"].groupby(dates).mean().rolling(7).mean().shift()
    # Each hour is a daily series. That is mlforecast's fast way: one call forecasts a whole day.
    table = table.join(calendar(table.index)).assign(
        level=level[dates].to_numpy(), unique_id=table.index.hour, ds=dates
    )
    model = FromLevel(
        objective="l1",
        n_estimators=250,
        num_leaves=31,
        learning_rate=0.05,
        max_bin=63,
        colsample_bytree=0.5,
        extra_trees=True,
        force_col_wise=True,
        verbosity=-1,
    )
    return MLForecast({"boosted": model}, freq="D", lags=LAGS).cross_validation(
        table.dropna(), n_windows=days, h=1, refit=REFIT_DAYS, input_size=WINDOW_DAYS + 7, static_features=[]
    )


def mae(forecasts: pd.DataFrame) -> list[float]:
    return [(forecasts["boosted"] - forecasts["y"]).abs().mean()]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    report({"mlforecast": partial(backtest, sys.argv[1], sys.argv[2], int(sys.argv[3]))}, mae, 2)
