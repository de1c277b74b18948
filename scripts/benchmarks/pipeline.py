"""Moments over time and a copy of each variable with xarray and dask: pipeline.py INPUT FOLDER RUNS CODEC."""

import json
import shutil
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import dask
import dask.array
import numpy as np
import xarray as xr
from zarr.codecs import BloscCodec, ZstdCodec

VARIABLES = ("t2m", "u10m")
STEPS_IN_A_TASK = 8
CODECS = {"blosc": BloscCodec(cname="lz4", clevel=5, shuffle="shuffle"), "zstd": ZstdCodec(level=3)}
STATISTICS = ("count", "mean", "variance", "skewness", "min", "max")


def by_dask_moments(field: xr.DataArray) -> tuple[Any, Any, Any]:
    """One pass, with dask's own merging of partial moments."""
    wide = field.astype("float64")
    third = dask.array.moment(wide.data, 3, axis=0)  # type: ignore[attr-defined, no-untyped-call, unused-ignore]
    return wide.mean("time"), wide.var("time"), third


def by_power_sums(field: xr.DataArray) -> tuple[Any, Any, Any]:
    """One pass, with sums of powers of the distance from the first step."""
    first = field.isel(time=0, drop=True).astype("float64")
    distance = field - first
    square = distance * distance
    m1, m2, m3 = (power.mean("time") for power in (distance, square, square * distance))
    return first + m1, m2 - m1**2, m3 - 3 * m1 * m2 + 2 * m1**3


def curate(source: Path, folder: Path, moments: Callable[[xr.DataArray], tuple[Any, Any, Any]], codec: Any) -> None:
    writes = []
    for name in VARIABLES:
        field = xr.open_zarr(source / name, chunks={"time": STEPS_IN_A_TASK})[name].drop_encoding()
        mean, variance, third = moments(field)
        skewness = third / variance**1.5
        values = (field.count("time"), mean, variance, skewness, field.min("time"), field.max("time"))
        statistics = xr.Dataset(dict(zip(STATISTICS, values, strict=True)))
        encoding = {name: {"chunks": (1, *field.shape[1:]), "compressors": [codec]}}
        writes.append(field.to_dataset().to_zarr(folder / "out.zarr" / name, encoding=encoding, compute=False))
        writes.append(statistics.to_zarr(folder / "stats.zarr" / name, compute=False))
    dask.compute(*writes)  # type: ignore[attr-defined, no-untyped-call, unused-ignore]


def digest(folder: Path) -> list[float]:
    return [
        float(array.mean(dtype=np.float64))
        for name in VARIABLES
        for array in (
            *(xr.open_zarr(folder / "stats.zarr" / name)[statistic] for statistic in STATISTICS),
            xr.open_zarr(folder / "out.zarr" / name)[name],
        )
    ]


def main() -> None:
    warnings.simplefilter("ignore")
    source, folder, runs = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])
    results = {}
    for label, moments in (("xarray, dask.moment", by_dask_moments), ("xarray, power sums", by_power_sums)):
        best = float("inf")
        for _ in range(runs):
            shutil.rmtree(folder, ignore_errors=True)
            started = time.perf_counter()
            curate(source, folder, moments, CODECS[sys.argv[4]])
            best = min(best, time.perf_counter() - started)
        results[label] = {"seconds": best, "digest": digest(folder)}
    print(json.dumps(results))


if __name__ == "__main__":
    main()
