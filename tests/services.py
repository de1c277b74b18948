"""SMARD, Energy-Charts and Open-Meteo on loopback. Each value is out from its real time of publication."""

import contextlib
import http.server
import json
import threading
import time
from urllib.parse import parse_qsl, urlsplit

import pandas as pd

CLOCK = "Europe/Berlin"
LICENCE = "for private and internal use only"
SMARD = {
    "4169": "price_eur_mwh",
    "411": "load_forecast_mw",
    "123": "gen_forecast_wind_onshore_mw",
    "3791": "gen_forecast_wind_offshore_mw",
    "125": "gen_forecast_solar_mw",
}


@contextlib.contextmanager
def listening(handler, wrap=lambda socket: socket):
    handler.log_message = lambda *_: None
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        server.socket = wrap(server.socket)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()


def out_until(column, now):
    """The end of the values that are out."""
    local = now.tz_convert(CLOCK)
    due = {"price": "13:00", "load": "11:30", "gen": "18:00"}[column.split("_")[0]]
    return (local + pd.DateOffset(days=2 if f"{local:%H:%M}" >= due else 1)).normalize()


def numbers(values):
    return [None if pd.isna(value) else value for value in values]


class Services:
    def __init__(self, market, runs=None):
        self.market = market
        self.runs = {} if runs is None else {time.floor("D"): run for time, run in runs.groupby("available_at")}
        self.now = None
        self.down = set()
        self.requests = []
        self.on_request = lambda service: None

    def known(self, column, start, end):
        values = self.market[column]
        return values[(values.index >= start) & (values.index < min(end, out_until(column, self.now)))].dropna()

    def smard(self, path, query):
        column = SMARD.get(path[0])
        if column not in self.market:
            return 404, {}
        if path[2].startswith("index"):
            mondays = pd.date_range("2021-01-04", out_until(column, self.now).date(), freq="W-MON", tz=CLOCK)
            return 200, {"timestamps": [int(monday.timestamp()) * 1000 for monday in mondays]}
        start = pd.Timestamp(int(path[2].split("_")[-1].removesuffix(".json")), unit="ms", tz=CLOCK)
        end, parts = start + pd.DateOffset(days=7), 4 if "quarterhour" in path[2] else 1
        times = pd.date_range(start, end, freq=f"{60 // parts}min", inclusive="left").tz_convert("UTC")
        values = self.known(column, start, end).reindex(times.floor("h")) / parts
        return 200, {"series": list(zip(times.as_unit("ms").asi8.tolist(), numbers(values), strict=True))}

    def charts(self, path, query):
        plant = query.get("production_type")
        column = {None: "price_eur_mwh", "load": "load_forecast_mw"}.get(plant, f"gen_forecast_{plant}_mw")
        if column not in self.market or path[0] not in ("price", "public_power_forecast"):
            return 404, {}
        values = self.known(column, pd.Timestamp(query["start"]), pd.Timestamp(query["end"]))
        reply = {"unix_seconds": values.index.as_unit("s").asi8.tolist()}
        if plant:
            return 200, {**reply, "forecast_values": numbers(values), "production_type": plant}
        return 200, {**reply, "price": numbers(values), "unit": "EUR / megawatt_hour", "license_info": LICENCE}

    def meteo(self, path, query):
        start = pd.Timestamp(query["run"], tz="UTC")
        if start not in self.runs or self.now < start + pd.Timedelta("7h"):
            return 400, {"error": True, "reason": "The requested model run is not available."}
        hours = pd.date_range(start, periods=24 * int(query["forecast_days"]), freq="h")
        run = self.runs[start].set_index("timestamp").drop(columns="available_at").reindex(hours)
        run = run.interpolate(limit_direction="both")
        hourly = {
            "time": hours.strftime("%Y-%m-%dT%H:%M").tolist(),
            "wind_speed_100m": numbers(run.wind_speed_100m),
            "shortwave_radiation": numbers(run.direct_radiation.shift()),
            "temperature_2m": numbers(run.temperature_2m),
        }
        point = {"utc_offset_seconds": 0, "hourly_units": {"wind_speed_100m": "km/h"}, "hourly": hourly}
        return 200, [point] * len(query["latitude"].split(","))

    def busiest(self, service, seconds):
        """The most calls in so many seconds. Open-Meteo counts each point."""
        calls = [(at, q.get("latitude", "").count(",") + 1) for at, name, _, q in self.requests if name == service]
        return max(sum(weight for at, weight in calls if start <= at < start + seconds) for start, _ in calls)

    @contextlib.contextmanager
    def running(self, folder):
        """The environment that leads Muskox here."""
        services = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                address = urlsplit(self.path)
                (name, *path), query = address.path[1:].split("/"), dict(parse_qsl(address.query))
                services.requests.append((time.monotonic(), name, path, query))
                services.on_request(name)
                answer = getattr(services, name) if name in ("smard", "charts", "meteo") else lambda *_: (404, {})
                status, reply = (503, {}) if name in services.down else answer(path, query)
                with contextlib.suppress(ConnectionError):
                    self.send_response(status)
                    self.end_headers()
                    self.wfile.write(json.dumps(reply).encode())

        with listening(Handler) as port:
            names = {"SMARD": "smard", "ENERGY_CHARTS": "charts", "OPEN_METEO": "meteo", "STAC": "x/a", "GCS": "x"}
            yield {
                **{f"MUSKOX_{variable}_URL": f"http://127.0.0.1:{port}/{name}" for variable, name in names.items()},
                "MUSKOX_DATA": str(folder / "data"),
                "ENTSOE_API_KEY": "",
                "OPEN_METEO_API_KEY": "",
            }
