"""ASE, NumPy and zarr-python on two cores: omol.py generate INPUT COUNT, curate INPUT FOLDER, or digest FOLDER."""

import json
import multiprocessing
import os
import shutil
import sys
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd
import zarr
from ase import Atoms
from ase.calculators.singlepoint import SinglePointCalculator
from ase.data import atomic_masses
from ase.db import connect
from timing import report
from zarr.codecs import BloscCodec

FILES = 8
CORES = len(os.sched_getaffinity(0))
FIELDS = ("atomic_numbers", "atomic_masses", "positions", "forces", "energy", "charge", "spin")


def generate(file: Path, count: int) -> None:
    """Molecules of 2 to 98 atoms, with as many decimals as OMol25's DFT program prints."""
    random = np.random.default_rng(int(file.stem))
    with connect(file) as database:
        for size in random.integers(2, 99, count):
            atoms = Atoms(random.choice([1, 1, 1, 6, 6, 7, 8, 16], size), random.normal(0, 4, (size, 3)).round(8))
            forces = random.standard_t(5, (size, 3)).round(9) * 51.42206747632590
            atoms.calc = SinglePointCalculator(atoms, energy=-500.0 * size + random.normal(), forces=forces)
            data = {"source": "generated", "charge": int(random.integers(-2, 3)), "spin": int(random.integers(1, 4))}
            database.write(atoms, data=data)


def through_atoms(row: Any) -> Any:
    """ASE's usual way to a row's contents. Taking them straight from the row is faster."""
    atoms = row.toatoms()
    arrays = {"numbers": atoms.numbers, "positions": atoms.positions, "forces": atoms.get_forces()}
    return SimpleNamespace(**arrays, energy=atoms.get_potential_energy(), data=row.data)


def read(file: Path, as_atoms: bool) -> dict[str, Any]:
    database = connect(file, readonly=True, use_lock_file=False)
    rows = [through_atoms(row) if as_atoms else row for row in database.select()]
    numbers = np.concatenate([row.numbers for row in rows])
    return {
        "sizes": np.array([len(row.numbers) for row in rows]),
        "atomic_numbers": numbers,
        "atomic_masses": atomic_masses[numbers],
        **{name: np.concatenate([getattr(row, name) for row in rows]) for name in ("positions", "forces")},
        "energy": np.array([[row.energy] for row in rows]),
        **{name: np.array([[float(row.data[name])] for row in rows]) for name in ("charge", "spin")},
    }


def power_sums(values: Any, origin: Any) -> Any:
    gap = values - origin
    square = gap * gap
    return np.array([np.full(len(origin), len(gap)), *(x.sum(0) for x in (gap, square, square * gap, square * square))])


def curate(source: Path, folder: Path, as_atoms: bool) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    root = zarr.open_group(folder / "out.zarr")
    arrays: dict[str, Any] = {}
    origins: dict[str, Any] = {}
    sums: dict[str, Any] = dict.fromkeys(FIELDS, 0)
    extremes: dict[str, list[Any]] = {name: [] for name in FIELDS}
    sizes = [[0]]
    with multiprocessing.Pool(CORES) as pool:
        for part in pool.imap(partial(read, as_atoms=as_atoms), sorted(source.glob("*.aselmdb"))):
            sizes.append(part.pop("sizes"))
            for name, values in part.items():
                if name not in arrays:
                    arrays[name] = root.create_array(
                        f"core/{name}",
                        shape=(0, *values.shape[1:]),
                        chunks=(32768, *values.shape[1:]),
                        dtype=values.dtype,
                        compressors=BloscCodec(cname="lz4", clevel=5, shuffle="shuffle"),
                    )
                arrays[name].append(values)
                columns = values.reshape(len(values), -1)
                sums[name] += power_sums(columns, origins.setdefault(name, columns.mean(0)))
                extremes[name] += [columns.min(0), columns.max(0)]
    root.create_array("meta/atoms_ptr", data=np.cumsum(np.concatenate(sizes)))
    tables = []
    for name in FIELDS:
        m1, m2, m3, m4 = sums[name][1:] / sums[name][0]
        variance = m2 - m1**2
        statistics = {
            "mean": origins[name] + m1,
            "var": variance,
            "min": np.min(extremes[name], 0),
            "max": np.max(extremes[name], 0),
            "skewness": (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5,
            "kurtosis": (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2 - 3,
        }
        tables.append(pd.DataFrame({"field_key": name, **statistics}))
    pd.concat(tables).to_parquet(folder / "stats.parquet")
    return folder


def digest(folder: Path) -> list[float]:
    table = pd.read_parquet(folder / "stats.parquet").sort_values("field_key", kind="stable")
    paths = ["meta/atoms_ptr", *(f"core/{name}" for name in FIELDS)]
    stored = (np.asarray(zarr.open_array(folder / "out.zarr" / path)[:]).ravel() for path in paths)
    in_order = [float(np.average(values, weights=np.arange(len(values)))) for values in stored]
    return [*table[["mean", "var", "min", "max", "skewness", "kurtosis"]].to_numpy().ravel(), *in_order]


def main() -> None:
    task, folder = sys.argv[1], Path(sys.argv[2])
    if task == "generate":
        folder.mkdir()
        files = [(folder / f"{number}.aselmdb", int(sys.argv[3]) // FILES) for number in range(FILES)]
        with multiprocessing.Pool(CORES) as pool:
            pool.starmap(generate, files)
        print("{}")
    elif task == "digest":
        print(json.dumps(digest(folder)))
    else:
        run = partial(curate, folder, Path(sys.argv[3]))
        report({"ASE's Atoms": partial(run, True), "ASE's bare rows": partial(run, False)}, digest, runs=2)


if __name__ == "__main__":
    main()
