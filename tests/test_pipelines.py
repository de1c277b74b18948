"""Pipelines through the command line: kills, a full disk, a second run, and what a terminal shows."""

import contextlib
import json
import os
import pty
import random
import shutil
import sqlite3
import subprocess
import time

import pytest
import xarray as xr
from conftest import LAUNCHER

SINKS = {"zarr": "{type: zarr, output: out, shards: {time: 7}}", "netcdf": "{type: netcdf, output: out, split: month}"}
JOB = """source: {{type: generated-fields, hours: {hours}, rows: 37, columns: 72}}
filters: [{{type: moments, output: stats}}]
sink: {sink}
"""


def job(folder, sink="zarr", hours=1000):
    folder.mkdir(exist_ok=True)
    (folder / "job.yaml").write_text(JOB.format(hours=hours, sink=SINKS[sink]))
    return folder / "job.yaml"


def start(file, *options, modules=(), **streams):
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **streams}
    return subprocess.Popen([LAUNCHER, *modules, "pipeline", "run", file, *options], **streams)


def wait_for(condition, process):
    while process.poll() is None and not condition():
        time.sleep(0.002)


def completed(folder):
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(sqlite3.connect(f"file:{folder}/job.db?mode=ro", uri=True)) as database,
    ):
        return database.execute("SELECT count(*) FROM results").fetchone()[0]
    return 0


def data(folder, name):
    if files := sorted(folder.glob(f"out/{name}/*.nc")):
        return xr.concat([xr.load_dataset(file) for file in files], "time")
    return xr.open_zarr(folder / "out" / name, chunks=None).load()


def assert_same(folder, reference):
    for name in ("t2m", "u10m"):
        xr.testing.assert_identical(data(folder, name), data(reference, name))
        xr.testing.assert_identical(*(xr.open_zarr(each / "stats" / name, chunks=None) for each in (folder, reference)))
    assert not list(folder.glob(".*.muskox/*/*"))


@pytest.mark.parametrize(("sink", "hours", "kills"), [("zarr", 700, 20), ("netcdf", 200, 3)])
def test_a_run_killed_at_random_moments_ends_like_one_that_was_not(muskox, tmp_path, sink, hours, kills):
    muskox("pipeline", "run", job(tmp_path / "whole", sink, hours), "--backend", "sequential")
    folder, chance, seen = tmp_path / "killed", random.Random(9), []
    while len(seen) < kills:
        file, began = job(folder, sink, hours), time.time()

        def written(pattern, began=began):
            with contextlib.suppress(FileNotFoundError):
                return any(path.stat().st_mtime > began for path in folder.glob(pattern))

        # A kill comes a random time after the start, after a checkpoint, or after publishing has begun.
        done = completed(folder)
        cues = [
            lambda: written("job.db-wal"),
            lambda done=done: completed(folder) > done,
            lambda: written(".*/scratch/*"),
        ]
        with start(file) as process:
            wait_for(cues[2] if done == hours else chance.choices(cues, (3, 6, 1))[0], process)
            time.sleep(chance.uniform(0, 0.4))
            process.kill()
        if process.returncode == 0:
            assert_same(folder, tmp_path / "whole")
            shutil.rmtree(folder)
        else:
            assert process.returncode == -9
            seen.append(completed(folder))
            for group in folder.glob("out/*/zarr.json"):
                assert data(folder, group.parent.name).notnull().all()
    assert kills < 20 or len(set(seen)) > 4, seen
    muskox("pipeline", "run", job(folder, sink, hours))
    assert_same(folder, tmp_path / "whole")
    assert xr.open_zarr(folder / "stats/t2m")["count"].max() == hours


@pytest.fixture
def small_disk(tmp_path):
    folder = tmp_path / "disk"
    folder.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=9m", "tmpfs", folder], capture_output=True).returncode:
        pytest.skip("needs the right to mount a small disk")
    yield folder
    subprocess.run(["umount", folder], check=True)


@pytest.mark.parametrize("sink", SINKS)
def test_a_full_disk_stops_the_run_and_damages_nothing(muskox, tmp_path, small_disk, sink):
    def leave(kilobytes):
        size = shutil.disk_usage(small_disk).used // 1024 + kilobytes
        subprocess.run(["mount", "-o", f"remount,size={size}k", small_disk], check=True)

    file = job(small_disk, sink, 120)
    muskox("pipeline", "run", file, "--indices", "0-19")
    before = data(small_disk, "u10m")
    # First the room is too little for the parts, and in the end for publishing them.
    for _ in range(12):
        leave(1500)
        assert "The disk is full" in muskox("pipeline", "run", file, status=2).stderr
        xr.testing.assert_identical(data(small_disk, "u10m").isel(time=slice(20)), before)
        if completed(small_disk) == 120:
            break
    assert completed(small_disk) == 120
    leave(20_000)
    muskox("pipeline", "run", file)
    muskox("pipeline", "run", job(tmp_path / "whole", sink, 120))
    assert_same(small_disk, tmp_path / "whole")


def test_a_running_job_shows_its_workers_answers_status_and_refuses_a_second(muskox, tmp_path):
    file = job(tmp_path, hours=100_000)
    ours, theirs = pty.openpty()
    with start(file, "--workers", "3", stderr=theirs) as process:
        try:
            screen = b""
            while b"/3: index" not in screen or b"\x1b[A" not in screen:
                screen += os.read(ours, 10_000)
            status = json.loads(muskox("pipeline", "status", "job.db", "--json").stdout)
            assert (status["total"], status["failed"], len(status["workers"])) == (100_000, 0, 3)
            assert 0 < status["completed"] < 100_000
            assert "Another run is writing" in muskox("pipeline", "run", file, status=2).stderr
        finally:
            process.kill()


def test_a_damaged_step_fails_alone_and_runs_again_once_it_is_mended(muskox, tmp_path):
    times = xr.date_range("2020-01-01", periods=4, freq="h")
    xr.Dataset({"a": (("time", "x"), [[1.0], [2], [3], [4]])}, {"time": times}).chunk(time=1).to_zarr(tmp_path / "in")
    chunk = tmp_path / "in/a/c/2/0"
    sound = chunk.read_bytes()
    chunk.write_bytes(b"broken")
    (tmp_path / "job.yaml").write_text("source: {type: time-steps, store: in, variables: a}\nsink: " + SINKS["zarr"])
    # A stand-in for the driver's tool, since no GPU is at hand.
    (tmp_path / "nvidia-smi").write_text('#!/bin/sh\necho "1, 7"; echo "$PPID, 512"\n')
    (tmp_path / "nvidia-smi").chmod(0o755)

    failed = muskox("pipeline", "run", "job.yaml", status=1, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    assert "Index 2 failed in time-steps" in failed.stdout
    assert data(tmp_path, "a").a.values.ravel().tolist() == [1, 2, 4]
    assert "c/2/0 is damaged" in muskox("pipeline", "log", "job.db").stdout
    profile = json.loads(muskox("pipeline", "profile", "job.db", "--format", "json").stdout)
    assert [index["gpuBytes"] for index in profile["indices"]] == [512 << 20] * 3

    chunk.write_bytes(sound)
    assert "2 of 4 indices completed, 1 failed" in muskox("pipeline", "reset", "job.db", "--indices", "0").stdout
    assert "2 of them earlier" in muskox("pipeline", "run", "job.yaml").stdout
    assert data(tmp_path, "a").a.values.ravel().tolist() == [1, 2, 3, 4]


def test_what_is_missing_is_named_with_its_remedy(muskox, tmp_path):
    listed = muskox("pipeline", "list").stdout
    assert "split (text, default year)" in listed
    assert "back end spark (not available)" in listed
    missing = muskox("pipeline", "run", job(tmp_path, "netcdf"), status=2, env={"MUSKOX_NETCDF": "absent.so"})
    assert "libnetcdf-dev" in missing.stderr
    assert completed(tmp_path) == 0


def test_a_lost_chunk_never_enters_a_mean_as_its_fill_value(muskox, tmp_path):
    times = xr.date_range("2020-01-01", periods=3, freq="h")
    kelvin = xr.Dataset({"a": (("time", "x"), [[280.0], [281], [284]], {"units": "K"})}, {"time": times})
    kelvin.chunk(time=1).to_zarr(tmp_path / "in", encoding={"a": {"fill_value": 0, "_FillValue": None}})
    (tmp_path / "in/a/c/1/0").unlink()
    (tmp_path / "job.yaml").write_text(
        "source: {type: time-steps, store: in, variables: [a]}\nfilters: [{type: moments, output: stats}]\n"
        "sink: {type: zarr, output: out}"
    )
    assert "lacks at least one chunk" in muskox("pipeline", "run", "job.yaml").stderr
    assert xr.open_zarr(tmp_path / "stats/a")["mean"].to_numpy().tolist() == [282]
