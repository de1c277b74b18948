"""End-to-end tests, which go through the launcher as a user does."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
LAUNCHER = ROOT / "muskox"


@pytest.fixture(scope="session", autouse=True)
def private_cache():
    os.environ["MUSKOX_CACHE"] = str(ROOT / "target/test-cache")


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
    script.write_text("System.out.println(sample());")
    return subprocess.check_output([LAUNCHER, "run", script], text=True).splitlines()[1:]


@pytest.fixture
def sample(sample_paths, tmp_path):
    """The generated sample, in the working folder under the names that the docs use."""
    (tmp_path / "entsoe_data_2023.csv").symlink_to(sample_paths[0])
    (tmp_path / "latents.zarr").symlink_to(sample_paths[1])
    return "entsoe_data_2023.csv"


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT.parent / "shared/data"
    if not folder.is_dir():
        pytest.skip("needs the real files in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def real_market(real_data):
    return real_data / "market"
