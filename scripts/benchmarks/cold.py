"""Python as a whole process, up to its printed CSV: cold.py market FILE..., or cold.py forecast FILE DAY."""

import sys

RUNS = 5


def market(*paths: str) -> None:
    from market import read_smard

    read_smard(list(paths), german=False).to_csv(sys.stdout)


def forecast(path: str, day: str) -> None:
    """400 trees on two years of lags, the operators' forecasts and the calendar."""
    import lightgbm
    import pandas as pd

    table = pd.read_csv(path, index_col=0, parse_dates=True).tz_convert("Europe/Berlin")
    price = table.pop("price_eur_mwh")
    lags = {f"price_lag_{days}": price.shift(24 * days) for days in (1, 2, 3, 7)}
    windows = price.shift(24).rolling(168).agg(["mean", "std", "min", "max"])
    calendar = {"hour": table.index.hour, "weekday": table.index.weekday, "day": table.index.dayofyear}
    inputs = table.join([table.diff(24).add_suffix("_change"), windows]).assign(**lags, **calendar)
    start = pd.Timestamp(day, tz="Europe/Berlin")
    past = (inputs.index < start) & (inputs.index >= start - pd.Timedelta(days=730))
    options = {"objective": "l1", "learning_rate": 0.05, "verbosity": -1}
    model = lightgbm.train(options, lightgbm.Dataset(inputs[past], price[past]), num_boost_round=400)
    coming = inputs.loc[day]
    pd.Series(model.predict(coming), coming.index, name="forecast").to_csv(sys.stdout)


def main(job: str, *arguments: str) -> None:
    import subprocess

    from timing import report

    command = [sys.executable, __file__, "--work", job, *arguments]
    name = {"market": "pandas", "forecast": "pandas with LightGBM"}[job]
    report({name: lambda: subprocess.check_output(command)}, lambda printed: [printed.count(b"\n")], RUNS)


if __name__ == "__main__":
    if sys.argv[1] != "--work":
        main(*sys.argv[1:])
    elif sys.argv[2] == "market":
        market(*sys.argv[3:])
    else:
        forecast(*sys.argv[3:])
