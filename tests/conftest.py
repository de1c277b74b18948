"""End-to-end tests, which go through the launcher as a user does."""

import contextlib
import os
import re
import socket
import subprocess
import time
from pathlib import Path

import buckets
import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parent.parent
LAUNCHER = ROOT / "muskox"


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    # These JVMs end too soon for the optimising compiler to pay for itself.
    os.environ["MUSKOX_JAVA_OPTIONS"] = "-XX:TieredStopAtLevel=1"
    os.environ["MUSKOX_CACHE"] = str(ROOT / "target/test-cache")
    os.environ["MUSKOX_DATA"] = str(tmp_path_factory.mktemp("data"))


@pytest.fixture
def muskox(tmp_path):
    """Runs a command in an empty folder and checks its exit status."""

    def run(*arguments, status=0, env=None, stdin="", launcher=LAUNCHER):
        done = subprocess.run(
            [launcher, *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, **(env or {})},
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            timeout=600,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def sample_paths(private_cache, tmp_path_factory):
    script = tmp_path_factory.mktemp("sample") / "paths.jsh"
    script.write_text('System.out.println(sample() + "\\n" + sample().weatherRuns());')
    return subprocess.check_output([LAUNCHER, "run", script], text=True).splitlines()[1:]


@pytest.fixture
def sample(sample_paths, tmp_path):
    """The generated sample, in the working folder under short names."""
    (tmp_path / "entsoe_data_2023.csv").symlink_to(sample_paths[0])
    (tmp_path / "latents.zarr").symlink_to(sample_paths[1])
    (tmp_path / "runs.csv").symlink_to(sample_paths[2])
    return "entsoe_data_2023.csv"


@pytest.fixture(scope="session")
def java_home():
    script = 'ROOT=$1; . "$ROOT/launcher/jdk.sh"; need_jdk; echo "$JAVA_HOME"'
    return Path(subprocess.check_output(["sh", "-c", script, "sh", ROOT], text=True).strip())


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("needs the real files in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def real_market(real_data):
    return real_data / "market"


@pytest.fixture
def bucket(monkeypatch):
    with buckets.served(monkeypatch) as served:
        yield served


@contextlib.contextmanager
def running_lab(launcher, folder, env=None):
    """The address of a running JupyterLab, and its token."""
    folders = {f"JUPYTER{name}_DIR": str(folder / ".jupyter") for name in ("_CONFIG", "_DATA", "_RUNTIME")}
    offline = ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    server = subprocess.Popen(
        [launcher, "lab", "--no-browser", "--port=0", "--LabApp.extension_manager=readonly", *offline],
        cwd=folder,
        env={**os.environ, **folders, **(env or {})},
        stderr=subprocess.PIPE,
        text=True,
    )
    try:
        lines = (re.search(r"(http://127\S+)/lab\?(token=\w+)", line) for line in server.stderr)
        address, token = next(filter(None, lines)).groups()
        # The address is printed a moment before the server listens.
        while socket.socket().connect_ex(("127.0.0.1", int(address.rsplit(":", 1)[1]))) and server.poll() is None:
            time.sleep(0.1)
        yield address, token
    finally:
        server.terminate()
        server.communicate(timeout=60)


@pytest.fixture
def europe(tmp_path):
    """Generated files of four zones in 2023, whose prices follow the sum of their residual loads."""
    random = np.random.default_rng(0)
    times = pd.date_range("2022-12-31 23:00", periods=365 * 24, freq="h", tz="UTC", name="timestamp")
    zones = ["BE", "DE-LU", "FR", "NL"]
    load = 20_000 + 3000 * np.sin(times.hour.to_numpy() * np.pi / 12)[:, None] + random.normal(0, 99, (len(times), 4))
    wind = 5000 * np.exp(pd.DataFrame(random.normal(0, 4, load.shape)).ewm(span=48, adjust=False).mean().to_numpy() / 2)
    (tmp_path / "europe").mkdir()
    for k, zone in enumerate(zones):
        price = (load - wind).sum(axis=1) / 600 + random.normal(k, 1, len(times))
        columns = {"price_eur_mwh": price, "load_forecast_mw": load[:, k], "gen_forecast_wind_onshore_mw": wind[:, k]}
        pd.DataFrame({"zone": zone, **columns}, times).round(2).to_csv(tmp_path / "europe" / f"{zone}.csv")
    return zones
