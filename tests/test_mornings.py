"""A month of real mornings, replayed through services that publish each value at its time. The weather is generated."""

import os
import subprocess

import pandas as pd
import pytest
from conftest import LAUNCHER
from services import CLOCK, Services, out_until

MORNINGS = pd.date_range("2024-10-10 11:45", periods=30, freq="D", tz=CLOCK)
OUTAGES = {5: {"smard"}, 9: {"meteo"}, 10: {"meteo"}, 18: {"smard", "charts", "meteo"}}
KILLED = 13
# One process makes most mornings' forecasts, to spare the starts.
MORNINGS_SCRIPT = """import static dev.muskox.Muskox.*;
void main() {
    for (String line; (line = IO.readln()) != null; IO.println("done")) {
        String[] words = line.split(" ");
        var outlook = daily("DE-LU").model(ridge()).now(words[0]).tomorrow();
        outlook.toTimeTable().write(words[1]);
        IO.println(String.join(" ", outlook.notes()));
        outlook.record().write().csv("record.csv");
    }
}"""
BACKTESTS_SCRIPT = """import static dev.muskox.Muskox.*;
void main() {
    for (String line; (line = IO.readln()) != null; ) {
        String[] words = line.split(" ");
        var runs = zoneWeather("open-meteo", "DE-LU", "2024-03-15", words[3]);
        var data = features(market("had" + words[0]), "price").standard().with(runs).strict();
        backtest(data.issuedAt("11:45").horizon(7), words[1], words[2], ridge()).forecasts().write("scored" + words[0]);
    }
}"""


def table(path):
    return pd.read_csv(path, comment="#", index_col="timestamp", parse_dates=True)


def day(morning, ahead):
    return (morning + pd.DateOffset(days=ahead)).normalize()


def replay(services, env, folder):
    """Each morning's notes."""
    (folder / "Mornings.java").write_text(MORNINGS_SCRIPT)
    command = [LAUNCHER, "tomorrow", "--zone", "DE-LU", "--model", "ridge", "--now"]
    pipes = {"cwd": folder, "env": env, "text": True, "stdout": subprocess.PIPE}
    services.now = MORNINGS[0]
    first = subprocess.run([*command, MORNINGS[0].isoformat()], stderr=subprocess.PIPE, check=True, **pipes)
    (folder / "0.csv").write_text(first.stdout)
    assert services.busiest("meteo", 60) <= 600 and services.busiest("meteo", 3600) > 1200
    assert services.busiest("smard", 2) <= 60
    notes = [first.stderr]
    with subprocess.Popen([LAUNCHER, "run", "Mornings.java"], stdin=subprocess.PIPE, **pipes) as process:
        for number, morning in list(enumerate(MORNINGS))[1:]:
            services.now, services.down, services.requests = morning, OUTAGES.get(number, set()), []
            if number == KILLED:
                with subprocess.Popen([*command, morning.isoformat()], **pipes) as victim:
                    services.on_request = lambda _: len(services.requests) == 6 and victim.kill()
                assert victim.returncode == -9
                services.on_request = lambda _: None
            print(morning.isoformat(), f"{number}.csv", file=process.stdin, flush=True)
            notes.append(process.stdout.readline())
            assert process.stdout.readline() == "done\n"
            assert len(services.requests) < (110 if number % 7 == 0 else 45)
    return notes


def test_each_morning_equals_the_strict_backtest(muskox, real_market, tmp_path):
    market = table(real_market / "europe/DE-LU.csv.gz")
    runs = real_market / "vintages/generated_weather_runs_germany_2022_2024.csv.gz"
    services = Services(market, pd.read_csv(runs, parse_dates=["timestamp", "available_at"]))
    with services.running(tmp_path) as addresses:
        env = {**os.environ, **addresses, "MUSKOX_JAVA_OPTIONS": ""}
        notes = replay(services, env, tmp_path)
        lines = []
        for number, morning in enumerate(MORNINGS):
            # The backtest has the whole future too, and lacks only what an outage kept back.
            had, down = market[day(MORNINGS[0], -730) :].copy(), OUTAGES.get(number, set())
            for column in had.columns.drop("zone"):
                if down >= ({"smard", "charts"} if column == "price_eur_mwh" else {"smard"}):
                    lost = had.index >= out_until(column, MORNINGS[number - 1])
                    had.loc[lost & (had.index < out_until(column, morning)), column] = None
            had.to_csv(tmp_path / f"had{number}.csv")
            fetched = max(k for k in range(number + 1) if "meteo" not in OUTAGES.get(k, set()))
            last_run = MORNINGS[-1 if fetched == number else fetched]
            lines.append(f"{number}.csv {day(morning, 1).date()} {day(morning, 7).date()} {day(last_run, 1).date()}")
        (tmp_path / "Backtests.java").write_text(BACKTESTS_SCRIPT)
        muskox("run", "Backtests.java", stdin="\n".join(lines), env=env)

    errors, naive_errors = [], []
    for number, morning in enumerate(MORNINGS):
        made, scored = table(tmp_path / f"{number}.csv"), table(tmp_path / f"scored{number}.csv")
        hours = pd.date_range(day(morning, 1), day(morning, 8), freq="h", inclusive="left")
        assert made.index.tolist() == hours.tolist() and made.forecast.notna().all() and not made.published.any()
        ahead = [(time.date() - morning.date()).days for time in hours]
        expected = [scored.loc[time, f"ridge_h{h}"] for time, h in zip(made.index, ahead, strict=True)]
        assert made.forecast.tolist() == pytest.approx(expected, abs=1e-6), morning
        assert ("LATE" in notes[number], "failed after" in notes[number]) == (number in OUTAGES,) * 2, notes[number]
        if morning < MORNINGS[-1]:
            first = made.forecast[[h == 1 for h in ahead]]
            errors.extend((first - market.price_eur_mwh).dropna().abs())
            week_before = [time.tz_convert(CLOCK).tz_localize(None) - pd.Timedelta("7D") for time in first.index]
            earlier = pd.DatetimeIndex(week_before).tz_localize(CLOCK, ambiguous=[True] * len(first))
            naive_errors.extend(abs(market.price_eur_mwh[earlier].to_numpy() - market.price_eur_mwh[first.index]))
    assert "Today's prices are not all at hand" in notes[18] and "non-commercial" in notes[0]

    record = pd.read_csv(tmp_path / "record.csv")
    assert record.days_scored.tolist() == [29, 28, 27, 26, 25, 24, 23]
    assert record.mae[0] == pytest.approx(sum(errors) / len(errors), abs=1e-3)
    assert record.naive_mae[0] == pytest.approx(sum(naive_errors) / len(naive_errors), abs=0.05)
    assert record.mae[0] < record.naive_mae[0]
