"""The commands tomorrow and serve, on generated data."""

import contextlib
import io
import json
import re
import socket
import subprocess
import time
import urllib.error
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from conftest import LAUNCHER
from services import LICENCE, Services
from test_browser import page  # noqa: F401

QUICK = ("--model", "ridge", "--horizon", 2)


def printed(done):
    return pd.read_csv(io.StringIO(done.stdout), index_col="timestamp", parse_dates=True)


@pytest.fixture
def france(europe, tmp_path):
    """Five months, from June on."""
    table = pd.read_csv(tmp_path / "europe/FR.csv", index_col="timestamp", parse_dates=True)["2023-06-01":"2023-11-05"]
    table.to_csv(tmp_path / "fr.csv")
    return table


def test_published_prices_come_first_and_late_results_are_forecast(muskox, france, tmp_path):
    def at(now, file="fr.csv"):
        return muskox("tomorrow", file, *QUICK, "--now", now)

    options = ("--model", "ridge", "--horizon", 2, "--strict", "--quantiles", "--day", "2023-10-29")
    noon = printed(muskox("forecast", "fr.csv", *options))
    afternoon = at("2023-10-28T14:00")
    table = printed(afternoon)
    assert table.published.tolist() == [1] * 25 + [0] * 24
    assert table.forecast[:25].tolist() == france.price_eur_mwh[table.index[:25]].tolist()
    assert "2023-10-29 are published" in afternoon.stderr and "LATE" not in afternoon.stderr

    zeros = france.assign(price_eur_mwh=france.price_eur_mwh.where(france.index < "2023-10-28 22:00Z", 0))
    zeros.to_csv(tmp_path / "zeros.csv")
    late = at("2023-10-28T12:00Z", "zeros.csv")
    pd.testing.assert_frame_equal(printed(late), noon.assign(published=0))
    assert "are due but not at hand" in late.stderr

    assert "in the week before" in muskox("tomorrow", "fr.csv", status=2).stderr
    assert "Choose one of NO1, NO2" in muskox("tomorrow", "--zone", "Norway", status=2).stderr
    assert "cannot serve a forecast" in muskox("tomorrow", "fr.csv", "--weather", "era5", status=2).stderr


def test_a_zone_is_fetched_once_mended_later_and_survives_an_outage(muskox, france, tmp_path):
    services = Services(france.copy())
    stored = tmp_path / "data/zones/fr/market.csv"
    with services.running(tmp_path) as env:

        def at(now, *more, status=0):
            services.now, services.requests = pd.Timestamp(now), []
            return muskox("tomorrow", "--zone", "FR", *QUICK, "--now", now, *more, env=env, status=status)

        services.down = {"charts", "smard"}
        assert "No prices of FR could be fetched" in at("2023-10-20T09:45Z", status=2).stderr
        services.down = set()
        first = at("2023-10-20T09:45Z")
        assert LICENCE in first.stderr and "has no weather" in first.stderr
        assert [path[0] for _, name, path, _ in services.requests if name == "charts"] == [
            "price",
            *["public_power_forecast"] * 4,
        ]

        services.market.loc["2023-09-01 12:00Z", "price_eur_mwh"] = 77.5
        second = at("2023-10-21T09:45Z", "--weather", "none")
        assert min(query["start"] for *_, query in services.requests) >= "2023-10-18"
        assert re.search(r"\n1 +1 +\d", second.stderr) and LICENCE in second.stderr
        assert at("2023-10-21T09:45Z", "--weather", "none").stdout == second.stdout and services.requests == []

        services.down = {"charts", "smard"}
        cut_off = json.loads(at("2023-10-23T09:45Z", "--weather", "none", "--format", "evcc").stdout)
        assert (cut_off[0]["start"], cut_off[-1]["end"]) == ("2023-10-23T09:45:00Z", "2023-10-25T22:00:00Z")
        assert len(cut_off) == 49 + 2 * 96 and all(0.01 < rate["value"] < 0.2 for rate in cut_off)
        assert "in the week before" in at("2023-11-01T09:45Z", "--weather", "none", status=2).stderr

        services.down = set()
        at("2023-11-01T09:45Z", "--weather", "none")
    prices = pd.read_csv(stored, index_col="timestamp", parse_dates=True).price_eur_mwh.dropna()
    assert prices["2023-09-01 12:00Z"] == 77.5 and prices.index.tolist() == france[:"2023-11-01 22:00Z"].index.tolist()


def test_doctor_asks_each_service_and_shows_no_key(muskox, tmp_path):
    now = pd.Timestamp.now("UTC").floor("h")
    hours = pd.date_range(end=now, periods=100, freq="h")
    weather = dict.fromkeys(("wind_speed_100m", "direct_radiation", "temperature_2m"), 1.0)
    runs = pd.DataFrame({"timestamp": hours, "available_at": now - pd.Timedelta("1D"), **weather})
    services = Services(pd.DataFrame({"price_eur_mwh": 5.0}, hours), runs)
    services.now, services.down = now, {"smard"}
    with services.running(tmp_path) as env:
        done = muskox("doctor", "--online", env={**env, "OPEN_METEO_API_KEY": "hunter2hunter2"}, status=1)
    statuses = {line.split()[1]: line.split()[0] for line in done.stdout.splitlines()}
    found = [statuses[name] for name in ("SMARD", "Energy-Charts", "Open-Meteo", "GFS", "ERA5")]
    assert found == ["FAILED", "ok", "ok", "FAILED", "FAILED"]
    assert [query["apikey"] for _, name, _, query in services.requests if name == "meteo"] == ["hunter2hunter2"]
    assert "hunter2" not in done.stdout + done.stderr


@contextlib.contextmanager
def serving(folder, *options):
    log = folder / "serve.log"
    command = [LAUNCHER, "serve", "fr.csv", "--model", "ridge", "--port", "0", "--every", "1s", *options]
    with log.open("w") as errors, subprocess.Popen(command, cwd=folder, stderr=errors) as process:
        try:
            while not (address := re.search(r"http://127\.0\.0\.1:\d+", log.read_text())):
                assert process.poll() is None, log.read_text()
                time.sleep(0.1)
            yield address.group()
        finally:
            process.terminate()


def get(address, **request):
    try:
        with urllib.request.urlopen(urllib.request.Request(address, **request), timeout=120) as reply:
            return json.load(reply)
    except urllib.error.HTTPError as refusal:
        return refusal.code


def test_serve(france, tmp_path, page):  # noqa: F811
    with serving(tmp_path, "--now", "2023-10-27T12:00Z") as address:
        # As evcc's template epex-predictor asks and parses.
        reply = get(f"{address}/prices?region=FR&unit=EUR_PER_KWH&timezone=UTC")
        starts = [datetime.strptime(price["startsAt"], "%Y-%m-%dT%H:%M:%SZ") for price in reply["prices"]]
        assert (starts[0], starts[-1]) == (datetime(2023, 10, 27, 12), datetime(2023, 11, 3, 22, 45))
        assert set(np.diff(starts)) == {timedelta(minutes=15)}
        totals = [price["total"] for price in reply["prices"]]
        known = france.price_eur_mwh["2023-10-27 12:00Z":"2023-10-28 21:00Z"].repeat(4)
        assert totals[: len(known)] == pytest.approx((known / 1000).tolist())
        assert (reply["knownUntil"], reply["stale"]) == ("2023-10-28T21:45:00Z", False)
        assert [rate["value"] for rate in get(f"{address}/evcc")] == totals

        # EMHASS reads the keys with pandas, and resamples to its own step.
        costs = pd.Series(get(f"{address}/emhass")["load_cost_forecast"])
        costs.index = pd.to_datetime(costs.index, format="ISO8601", utc=True)
        assert costs.resample("30min").mean().tolist() == pytest.approx(totals[::2])

        short = get(f"{address}/prices_short?hours=3&hourly=true&surcharge=10&taxPercent=20")
        assert short["s"] == [1698408000, 1698411600, 1698415200]
        assert short["t"] == pytest.approx([(100 * total + 10) * 1.2 for total in totals[:12:4]])

        refused = ["/prices?region=DE", "/prices?surchage=1", "/prices?hours=x", "/x", "/prices?" + "a" * 3000]
        assert [get(address + path) for path in refused] == [400, 400, 400, 404, 414]
        assert [get(address + "/prices", data=b"x", method=method) for method in ("POST", "GET")] == [405, 413]
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.2", int(address.rsplit(":", 1)[1])))

        page.goto(address)
        assert page.locator("svg path[data-mark]").count() >= 3
        saturday = page.locator("tr", has_text="Sat 28 Oct").inner_text()
        cheapest = france.price_eur_mwh.tz_convert("Europe/Paris")["2023-10-28"]
        assert f"published\t{cheapest.mean():.1f}\t{cheapest.idxmin():%H:%M}" in saturday
        assert "forecast" in page.locator("tr", has_text="Fri 3 Nov").inner_text()

        def until_refitted(_):
            seen = []
            while not seen or seen[-1] == totals:
                assert time.monotonic() < deadline
                seen.append([price["total"] for price in get(f"{address}/prices?unit=EUR_PER_KWH")["prices"]])
                time.sleep(0.3)
            return seen

        france.assign(price_eur_mwh=france.price_eur_mwh + 5).to_csv(tmp_path / "new.csv")
        (tmp_path / "new.csv").replace(tmp_path / "fr.csv")
        deadline = time.monotonic() + 300
        with ThreadPoolExecutor(50) as clients:
            answers = list(clients.map(until_refitted, range(50)))
        assert all(seen[0] == totals and seen[-1] == answers[0][-1] for seen in answers)
        assert answers[0][-1][0] == pytest.approx(totals[0] + 0.005)

        (tmp_path / "fr.csv").write_text("<b>broken</b>")
        while "The last update failed" not in page.content():
            assert time.monotonic() < deadline
            page.goto(address)
        assert [rate["value"] for rate in get(f"{address}/evcc")] == answers[0][-1]
