"""pandas on market files: market.py read|verbs LAYOUT FILE..., or market.py generate LAYOUT YEARS FILE."""

import contextlib
import io
import json
import sys
from functools import partial

import numpy as np
import pandas as pd
from timing import report

ZONE = "Europe/Berlin"
PLANTS = ["Biomasse", "Wind Onshore", "Wind Offshore", "Photovoltaik", "Braunkohle", "Erdgas"]
GERMAN_TIME = "%d.%m.%Y %H:%M"


def generate(layout: str, years: int, path: str) -> None:
    times = pd.date_range(f"{2025 - years}-01-01", "2025-01-01", freq="15min", tz=ZONE, inclusive="left")
    table = pd.DataFrame(np.random.default_rng(0).uniform(0, 20_000, (len(times), len(PLANTS))).round(2), times)
    if layout == "hackathon":
        table.columns = ["price_eur_mwh", *(f"generated_{number}_mw" for number in range(1, len(PLANTS)))]
        table.loc[times.minute != 0, "price_eur_mwh"] = np.nan
        table.to_csv(path)
    else:
        table = table.map(lambda value: f"{value:_.2f}".replace(".", ",").replace("_", "."))
        table.columns = [f"{plant} [MWh] Originalauflösungen" for plant in PLANTS]
        table.insert(0, "Datum von", times.strftime(GERMAN_TIME))
        table.insert(1, "Datum bis", (times + pd.Timedelta(minutes=15)).strftime(GERMAN_TIME))
        table.to_csv(path, sep=";", index=False, encoding="utf-8-sig")
    print("{}")


def read_smard(paths: list[str], german: bool) -> pd.DataFrame:
    marks = {"thousands": ".", "decimal": ","} if german else {"thousands": ","}
    tables = []
    for path in paths:
        wanted = pd.read_csv(path, sep=";", nrows=0).columns.delete(1)
        table = pd.read_csv(path, sep=";", na_values="-", usecols=wanted, index_col=0, **marks)
        local = pd.to_datetime(table.index, format=GERMAN_TIME if german else "%b %d, %Y %I:%M %p")
        tables.append(table.set_axis(local.tz_localize(ZONE, ambiguous="infer").tz_convert("UTC")))
    return pd.concat(tables, axis=1) * (4 if german else 1)


def read_offsets(path: str, engine: str) -> pd.DataFrame:
    table = pd.read_csv(path, index_col=0, engine=engine)
    return table.set_axis(pd.to_datetime(table.index, utc=True, format="ISO8601"))


def digest(table: pd.DataFrame) -> list[float]:
    weights = 1 + np.arange(len(table)) % 7
    seconds = table.index.as_unit("s").asi8
    return [len(table), (seconds % 1_000_003).sum(), np.nansum(table.abs().to_numpy(float) * weights[:, None])]


def verbs(path: str) -> None:
    """The table verbs, each in pandas' fastest usual spelling, on a table that is already in local time."""
    table = read_offsets(path, "c").tz_convert(ZONE).copy()
    one, two = "generated_1_mw", "generated_2_mw"
    work = {
        "describe": lambda: table.describe().T,
        "where": lambda: table[table[one] < 5000],
        "derive": lambda: table.assign(net_mw=table[one] - table[two]),
        "groupBy": lambda: table.groupby(table.index.hour).mean(),
        "pivot": lambda: table[one].groupby([table.index.hour, table.index.month]).mean().unstack(),
        "correlations": table.corr,
        "resample 1h": lambda: table.resample("1h").mean(),
        "resample 1mo": lambda: table.resample("MS").mean(),
    }
    timings = {}
    for verb, run in work.items():
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            report({"pandas": run}, partial(verb_digest, verb), 30)
        timings[verb] = json.loads(printed.getvalue())
    print(json.dumps(timings))


def verb_digest(verb: str, table: pd.DataFrame) -> list[float]:
    if verb in ("where", "correlations"):
        table = table.drop(columns="price_eur_mwh").iloc[int(verb == "correlations") :]
    return [len(table), np.nansum(table.to_numpy(float))]


def main(action: str, layout: str, *arguments: str) -> None:
    if action == "generate":
        generate(layout, int(arguments[0]), arguments[1])
    elif action == "verbs":
        verbs(arguments[0])
    elif layout == "hackathon":
        engines = {"pandas": "c", "pandas with pyarrow": "pyarrow"}
        report({name: partial(read_offsets, arguments[0], engine) for name, engine in engines.items()}, digest, 10)
    else:
        # pyarrow's engine has no option for a mark between thousands.
        report({"pandas": partial(read_smard, list(arguments), layout == "smard-german")}, digest, 10)


if __name__ == "__main__":
    main(*sys.argv[1:])
