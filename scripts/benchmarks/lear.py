"""LEAR in scikit-learn, on a table with 24 rows a day: lear.py FILE WINDOW FIRST_DAY DAYS."""

import os
import sys
import warnings
from functools import partial

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from numpy.typing import NDArray
from scipy.stats import norm
from sklearn.linear_model import Lasso, lars_path
from timing import report

Array = NDArray[np.float64]


def robust_scale(values: Array) -> tuple[Array, Array]:
    median = np.median(values, axis=0)
    scale = np.median(np.abs(values - median), axis=0) / norm.ppf(0.75)
    spread = np.sqrt(np.mean((values - median) ** 2, axis=0))
    return median, np.where(scale > 0, scale, np.where(spread > 0, spread, 1))


def forecast_day(series: Array, weekdays: NDArray[np.int64], day: int, window: int, shared: bool) -> Array:
    """series has the shape (column, day, hour), with the price first. shared gives all hours one Gram matrix."""
    warnings.simplefilter("ignore")
    days = np.arange(day - window + 7, day + 1)
    lags = [series[0, days - lag] for lag in (1, 2, 3, 7)]
    inputs = np.hstack(lags + [column[days - lag] for column in series[1:] for lag in (0, 1, 7)])
    centre, scale = robust_scale(inputs[:-1])
    inputs = np.hstack([np.arcsinh((inputs - centre) / scale), np.eye(7)[weekdays[days]]])
    centre, scale = robust_scale(series[0, days[:-1]])
    targets = np.arcsinh((series[0, days[:-1]] - centre) / scale)

    means = inputs[:-1].mean(axis=0)
    centred = np.asfortranarray(inputs[:-1] - means)
    lengths = np.linalg.norm(centred, axis=0)
    unit = centred / np.where(lengths > 0, lengths, 1)
    gram, unit_gram = (centred.T @ centred, unit.T @ unit) if shared else (False, "auto")
    forecasts = []
    for target in targets.T:
        rest = target - target.mean()
        alphas, _, path = lars_path(unit, rest, Gram=unit_gram, method="lasso", max_iter=2500)
        squares = ((rest[:, None] - unit @ path) ** 2).sum(axis=0)
        alpha = alphas[np.argmin(squares / rest.var() + 2 * (np.abs(path) > 1e-12).sum(axis=0))]
        lasso = Lasso(alpha, fit_intercept=False, precompute=gram, max_iter=2500).fit(centred, rest)
        forecasts.append(target.mean() + (inputs[-1] - means) @ lasso.coef_)
    restored: Array = centre + scale * np.sinh(forecasts)
    return restored


def backtest(path: str, window: int, first_day: str, count: int, workers: int, shared: bool) -> Array:
    table = pd.read_csv(path, index_col=0, parse_dates=True)
    series = table.to_numpy().T.reshape(table.shape[1], -1, 24)
    dates = table.index[::24].tz_localize(None)
    first = dates.get_loc(first_day)
    one_day = partial(forecast_day, series, dates.day_of_week.to_numpy(), window=window, shared=shared)
    return np.concatenate(Parallel(workers)(delayed(one_day)(day) for day in range(first, first + count)))


def daily_means(forecasts: Array) -> list[float]:
    return list(forecasts.reshape(-1, 24).mean(axis=1))


def main(path: str, window: str, first_day: str, count: str) -> None:
    run = partial(backtest, path, int(window), first_day, workers=os.cpu_count() or 1)
    run(count=os.cpu_count() or 1, shared=True)  # Starts the workers.
    peers = {"scikit-learn": False, "scikit-learn with shared Gram matrices": True}
    report({name: partial(run, count=int(count), shared=shared) for name, shared in peers.items()}, daily_means, 1)


if __name__ == "__main__":
    main(*sys.argv[1:])
