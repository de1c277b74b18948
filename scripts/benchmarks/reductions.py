"""Labelled reductions by xarray with dask: reductions.py CASE STORE, or reductions.py generate STORE LAYOUT"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr
from timing import report

CHUNKS = {"maps": (10, 180, 360), "blocks": (500, 60, 60)}
CASES: dict[str, Callable[[xr.DataArray], xr.DataArray]] = {
    "mean": lambda array: array.mean("time"),
    "area-mean": lambda array: array.mean(["lat", "lon"]),
    "std": lambda array: array.std("time"),
    "rolling": lambda array: array.rolling(time=365).mean().max("time"),
}


def generate(store: str, layout: str) -> None:
    values = np.random.default_rng(1).standard_normal((2000, 180, 360), dtype=np.float32)
    values += (280 + 10 * np.sin(np.arange(2000) / 58)).astype(np.float32)[:, None, None]
    data = xr.Dataset({"t2m": (("time", "lat", "lon"), values)}, attrs={"title": "Generated temperatures"})
    data.to_zarr(store, encoding={"t2m": {"chunks": CHUNKS[layout]}}, consolidated=False)
    print("{}")


def digest(values: Any) -> list[float]:
    return [values.flat[0], values.flat[-1], values.mean(dtype=np.float64)]


def main(case: str, store: str) -> None:
    def work() -> Any:
        array = xr.open_zarr(store, consolidated=False)["t2m"]
        if case == "rolling" and array.chunksizes["time"][0] < 365:
            # xarray with bottleneck refuses a window that is longer than a chunk.
            array = array.chunk(time=500, lat=60)
        return CASES[case](array).to_numpy()

    report({"xarray+dask": work}, digest, 1 if case == "rolling" else 3)


if __name__ == "__main__":
    if sys.argv[1] == "generate":
        generate(sys.argv[2], sys.argv[3])
    else:
        main(sys.argv[1], sys.argv[2])
