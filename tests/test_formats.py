"""What a release stored opens in every later one. Each zip in tests/formats is from a release, and must never change.

After a change of format, add one: .muskox/python/bin/python tests/test_formats.py tests/formats/YEAR-MONTH.zip
formats.jsh fills every zip, and a script with the zip's own name adds the formats that came later.
"""

import contextlib
import fcntl
import http.server
import json
import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import LAUNCHER, ROOT

# Runs are known by their outputs' paths, and cache entries by their addresses, so neither can move.
PLACE = Path("/tmp/muskox-formats")
PORT = 28471


class Server(http.server.BaseHTTPRequestHandler):
    """Once the files are made it sends nothing again, so only the caches can answer."""

    def do_GET(self):
        file = PLACE / "served" / self.path.split("?")[0].lstrip("/")
        if not file.is_file():
            self.send_error(404)
        elif self.command == "GET" and (PLACE / "expected.txt").exists():
            unchanged = self.headers["If-None-Match"] and "latent_states_input/0" not in self.path
            self.send_response(304 if unchanged else 410)
            self.end_headers()
        else:
            self.send_response(200)
            self.send_header("ETag", '"1"')
            self.send_header("Content-Length", str(file.stat().st_size))
            self.end_headers()
            self.wfile.write(file.read_bytes() if self.command == "GET" else b"")

    do_HEAD = do_GET

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def place():
    with open(f"{PLACE}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        shutil.rmtree(PLACE, ignore_errors=True)
        PLACE.mkdir()
        with http.server.ThreadingHTTPServer(("127.0.0.1", PORT), Server) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                yield
            finally:
                server.shutdown()
                shutil.rmtree(PLACE)


def run_script(archive):
    # PyTorch need not be unpacked again.
    options = f'-XX:TieredStopAtLevel=1 -DDJL_CACHE_DIR="{ROOT}/target/test-cache/djl"'
    env = {**os.environ, "MUSKOX_CACHE": str(PLACE / "cache"), "MUSKOX_JAVA_OPTIONS": options}
    scripts = [ROOT / "tests/formats/formats.jsh", archive.with_suffix(".jsh")]
    commands = [[LAUNCHER, "run", script] for script in scripts if script.exists()]
    return "".join(subprocess.check_output(command, cwd=PLACE, env=env, text=True) for command in commands)


@pytest.mark.parametrize("archive", sorted(ROOT.glob("tests/formats/*.zip")), ids=lambda path: path.stem)
def test_models_caches_and_unfinished_runs_open_whole(archive):
    with place():
        shutil.unpack_archive(archive, PLACE)
        expected = (PLACE / "expected.txt").read_text().splitlines()
        for found, line in zip(run_script(archive).splitlines(), expected, strict=True):
            np.testing.assert_allclose(json.loads(found), json.loads(line), rtol=1e-4)


def write_inputs():
    chance = np.random.default_rng(1)
    times = pd.date_range("2023-01-01", "2023-03-21", freq="h", tz="UTC", name="timestamp")
    prices = pd.DataFrame(
        {"price": (80 + 20 * np.sin(times.hour / 4) + chance.normal(0, 9, len(times))).round()}, times
    )
    (PLACE / "prices.csv").write_text("# Generated prices\n" + prices.to_csv())
    latents = {
        "latent_states_input": (("time_idx", "channel", "level", "y", "x"), chance.random((2, 1, 1, 18, 36), "f4")),
        "timestamps": ("time_idx", times[:2].tz_localize(None)),
        "leadtimes": ("time_idx", [1.0, 1.0]),
        "running_mean": ("channel", [0.0]),
        "running_variance": ("channel", [1.0]),
    }
    xr.Dataset(latents, attrs={"title": "Generated"}).to_zarr(PLACE / "served/latents.zarr", zarr_format=2)
    reply = {"unix_seconds": [int(time.timestamp()) for time in times[:72]], "price": [*range(72)], "unit": "EUR / MWh"}
    (PLACE / "served/price").write_text(json.dumps(reply))


def make(archive):
    with place():
        write_inputs()
        run_script(archive)
        with contextlib.closing(sqlite3.connect(PLACE / "runs.db", isolation_level=None)) as database:
            database.executescript(
                "DELETE FROM workers; UPDATE logs SET worker = ''; UPDATE results SET worker = ''; VACUUM"
            )
        for unwanted in [*PLACE.rglob("workers"), *PLACE.glob("cache/*")]:
            if unwanted.name not in ("pools", "chunks", "replies"):
                shutil.rmtree(unwanted)
        shutil.make_archive(archive.with_suffix(""), "zip", PLACE)
        printed = run_script(archive)
        shutil.rmtree(PLACE)
        shutil.unpack_archive(archive, PLACE)
        (PLACE / "expected.txt").write_text(printed)
        shutil.make_archive(archive.with_suffix(""), "zip", PLACE)


if __name__ == "__main__":
    make(Path(sys.argv[1]).resolve())
