"""The atoms module through the launcher: its command, and runs that are killed."""

import contextlib
import json
import os
import random
import subprocess
import time
import zipfile

import numpy as np
import pandas as pd
import pytest
import zarr
from ase import Atoms
from ase.calculators.singlepoint import SinglePointCalculator
from ase.db import connect
from conftest import LAUNCHER, ROOT
from test_docs import examples
from test_pipelines import completed, wait_for

JOB = examples(ROOT / "docs/atomic-data.md", "yaml")[0]


def write_databases(folder, files=6, rows=150):
    (folder / "val").mkdir()
    chance = np.random.default_rng(1)
    for number in range(files):
        with connect(folder / f"val/{number:02}.aselmdb") as database:
            for size in chance.integers(1, 60, rows):
                atoms = Atoms(chance.integers(1, 9, size), chance.normal(size=(size, 3)))
                atoms.calc = SinglePointCalculator(atoms, energy=chance.normal(), forces=-atoms.positions)
                database.write(atoms)


def assert_same_store(store, reference):
    for path in ("meta/atoms_ptr", "meta/samples_mask", "core/positions", "core/forces", "core/energy"):
        np.testing.assert_array_equal(zarr.open_array(store / path)[:], zarr.open_array(reference / path)[:])


def test_energy_prints_json_or_one_message(muskox, tmp_path):
    (tmp_path / "pair.xyz").write_text("2\n\nAr 0 0 0\nAr 0 0 2\n")
    done = muskox("atoms", "energy", "pair.xyz", "--model", "lj:1,1,3", "--json")
    assert (json.loads(done.stdout)["energy"], done.stderr) == (pytest.approx(4 / 2**12 - 4 / 2**6), "")
    (message,) = muskox("atoms", "energy", "pair.xyz", "--model", "lj:1,1", status=2).stderr.splitlines()
    assert "lj:EPSILON,SIGMA,CUTOFF" in message


def test_one_command_takes_the_d3_tables_from_their_package(muskox, real_data, tmp_path):
    with zipfile.ZipFile(tmp_path / "torch_dftd-0.5.3-py3-none-any.whl", "w") as wheel:
        wheel.write(real_data / "atoms/d3/dftd3_params.npz", "torch_dftd/nn/params/dftd3_params.npz")
        wheel.writestr("torch_dftd-0.5.3.dist-info/METADATA", "Metadata-Version: 2.1\nName: torch-dftd\nVersion: 0.5.3")
        wheel.writestr("torch_dftd-0.5.3.dist-info/WHEEL", "Wheel-Version: 1.0")
    env = {"MUSKOX_CACHE": str(tmp_path / "cache"), "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path)}
    energy = ("atoms", "energy", real_data / "atoms/d3/dimer.xyz", "--model", "d3:pbe0,20", "--json")
    assert "fetch-d3" in muskox(*energy, env=env, status=2).stderr
    muskox("atoms", "fetch-d3", env=env)
    assert json.loads(muskox(*energy, env=env).stdout)["energy"] == pytest.approx(-1.340935, abs=1e-6)


def test_a_killed_run_leaves_every_finished_frame(tmp_path):
    (tmp_path / "Run.java").write_text("""
        import dev.muskox.atoms.*;
        import static dev.muskox.atoms.Atoms.*;
        void main() {
            nve(lennardJones(0.0104, 3.4, 8.5), 5).steps(1 << 30)
                .hook(Hooks.snapshot(atomWriter("a.zarr").chunkAtoms(9)))
                .hook(step -> IO.println(step.systems().getFirst().energy())).run(fcc("Ar", 5.4).thermalised(50, 1));
        }""")
    chance, stored = random.Random(1), []
    for _ in range(3):
        options = {"cwd": tmp_path, "stdout": subprocess.PIPE, "start_new_session": True}
        with subprocess.Popen([LAUNCHER, "run", "Run.java"], **options) as process:
            lines = [process.stdout.readline() for _ in range(3)]
            time.sleep(chance.uniform(0, 0.2))
            os.killpg(process.pid, 9)
            finished = [float(line) for line in [*lines, *process.stdout]]
        root = zarr.open_group(tmp_path / "a.zarr", mode="r")
        count = root.attrs["num_samples"]
        assert count - len(stored) - len(finished) in (0, 1)
        assert root["core/energy"][: len(stored) + len(finished), 0].tolist() == stored + finished
        assert root["meta/atoms_ptr"][: count + 1].tolist() == list(range(0, 4 * count + 1, 4))
        assert np.isfinite(root["core/forces"][: 4 * count]).sum() == 12 * count
        stored = root["core/energy"][:count, 0].tolist()


def test_a_killed_omol_pipeline_resumes(muskox, tmp_path):
    write_databases(tmp_path, files=12)
    for name in ("whole", "killed"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "job.yaml").write_text(JOB.replace("folder: val", "folder: ../val"))
    run, killed = ("--with", "atoms", "pipeline", "run"), tmp_path / "killed"
    muskox(*run, "whole/job.yaml", "--backend", "sequential")
    for cue in (lambda: completed(killed) > 0, (killed / "val.zarr/core/forces/c").exists):
        with subprocess.Popen([LAUNCHER, *run, killed / "job.yaml"]) as process, contextlib.suppress(OSError):
            wait_for(cue, process)
            process.kill()
        assert process.returncode == -9
    assert "12 of 12 indices completed, 12 of them earlier" in muskox(*run, "killed/job.yaml").stdout
    assert_same_store(killed / "val.zarr", tmp_path / "whole/val.zarr")
    assert pd.read_parquet(killed / "stats.parquet").equals(pd.read_parquet(tmp_path / "whole/stats.parquet"))
