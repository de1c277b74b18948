"""Germany's mean from ERA5 and GFS behind a slow server, by us and by xarray: weather.py FOLDER OUR_COMMAND..."""

import asyncio
import json
import subprocess
import sys
import threading
import time
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numcodecs
import numpy as np
import xarray as xr
import zarr
from aiohttp import web
from zarr.codecs import BloscCodec

DELAY = 0.05
DAYS = {"era5": 5, "gfs": 20}
VARIABLES = {
    "era5": {"t2m": "2m_temperature", "u100m": "100m_u_component_of_wind", "v100m": "100m_v_component_of_wind"},
    "gfs": {"sp": "pressure_surface", "u100m": "wind_u_100m", "v100m": "wind_v_100m"},
}
START = np.datetime64("2023-06-01T00", "h")
LATITUDES = np.linspace(90, -90, 721)
traffic: Counter[str] = Counter()


def weather(seed: int, *shape: int) -> Any:
    """Smooth with a little noise, and rounded as GRIB values are, so that it compresses about as real fields do."""
    noise = np.random.default_rng(seed).normal(size=shape)
    return (np.round(64 * (0.05 * noise.cumsum(-1).cumsum(-2) / 10 + 0.1 * noise)) / 64 + 10).astype("f4")


def write_era5(path: Path) -> None:
    root = zarr.open_group(path, zarr_format=2, attributes={"valid_time_start": "1940-01-01"})

    def add(name: str, dims: list[str], attributes: dict[str, str], **layout: Any) -> Any:
        codec = numcodecs.Blosc("lz4", 5, 1)
        return root.create_array(
            name, compressors=codec, attributes={"_ARRAY_DIMENSIONS": dims, **attributes}, **layout
        )

    hours = np.arange(1_323_648)
    add("time", ["time"], {"units": "hours since 1900-01-01"}, data=hours, chunks=hours.shape, fill_value=None)
    add("latitude", ["latitude"], {}, data=LATITUDES.astype("f4"), fill_value=np.nan)
    add("longitude", ["longitude"], {}, data=np.arange(0, 360, 0.25, dtype="f4"), fill_value=np.nan)
    first = int((START - np.datetime64("1900", "h")).astype(int))
    for seed, name in enumerate(VARIABLES["era5"].values()):
        layout = {"shape": (len(hours), 721, 1440), "chunks": (1, 721, 1440), "dtype": "f4", "fill_value": np.nan}
        array, field = add(name, ["time", "latitude", "longitude"], {}, **layout), weather(seed, 721, 1440)
        for hour in range(24 * DAYS["era5"]):
            array[first + hour] = np.roll(field, hour, axis=1)
    zarr.consolidate_metadata(path)


def write_gfs(path: Path) -> None:
    """Only the 00 UTC runs have values, and only in the inner chunks around Germany."""
    root = zarr.open_group(path, zarr_format=3)
    axes: dict[str, Any] = {
        "init_time": (START - 24 + 6 * np.arange(4 * DAYS["gfs"])).astype("M8[s]").astype(int),
        "lead_time": 3600.0 * np.r_[0:121, 123:385:3],
        "latitude": LATITUDES,
        "longitude": np.arange(-180, 180, 0.25),
    }
    for name, values in axes.items():
        units = {"init_time": "seconds since 1970-01-01", "lead_time": "seconds"}.get(name, "degrees")
        root.create_array(name, data=values, dimension_names=[name], attributes={"units": units})
    for seed, name in enumerate(VARIABLES["gfs"].values()):
        array = root.create_array(
            name,
            shape=[len(values) for values in axes.values()],
            chunks=(1, 105, 121, 121),
            shards=(1, 210, 726, 726),
            dtype="f4",
            fill_value=np.nan,
            compressors=BloscCodec(cname="zstd", clevel=3, shuffle="shuffle"),
            dimension_names=list(axes),
        )
        field = weather(seed, 105, 121, 242)
        for day in range(DAYS["gfs"]):
            array[4 * day, :105, 121:242, 726:968] = field + day
    zarr.consolidate_metadata(path)


def serve(folder: Path) -> str:
    async def reply(request: web.Request) -> web.StreamResponse:
        await asyncio.sleep(DELAY)
        traffic["requests"] += 1
        file = folder / request.path.lstrip("/")
        if not file.is_file() or ".." in request.path:
            return web.Response(status=404)
        traffic["bytes"] += len(range(file.stat().st_size)[request.http_range]) if request.method == "GET" else 0
        return web.FileResponse(file)

    app, loop = web.Application(), asyncio.new_event_loop()
    app.router.add_get("/{path:.*}", reply)
    runner = web.AppRunner(app)
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.TCPSite(runner, "127.0.0.1", 0).start())
    threading.Thread(target=loop.run_forever, daemon=True).start()
    return f"http://127.0.0.1:{runner.addresses[0][1]}"


def by_xarray(source: str, address: str, threads: int) -> dict[str, Any]:
    started = time.perf_counter()
    # Cutting before dask comes in spares it a graph of a million chunks, and reads no more than the cut.
    data = xr.open_zarr(address, chunks=None, decode_timedelta=False)[list(VARIABLES[source].values())]
    data = data.sel(latitude=slice(55, 47), longitude=slice(6, 15))
    if source == "era5":
        data = data.sel(time=slice(START, START + 24 * DAYS[source] - 1)).chunk(time=12)
    else:
        data = data.isel(init_time=slice(0, None, 4), lead_time=slice(24, 48)).chunk(init_time=1)
    means = data.weighted(np.cos(np.radians(data.latitude.astype("f8")))).mean().compute(num_workers=threads)
    return {"seconds": time.perf_counter() - started, "digest": [float(mean) for mean in means.values()]}


def by_xarray_thrice(*arguments: Any) -> dict[str, Any]:
    runs = [by_xarray(*arguments) for _ in range(3)]
    return {"runs": [run["seconds"] for run in runs], "digest": runs[-1]["digest"]}


def counted(work: Callable[..., dict[str, Any]], *arguments: Any) -> dict[str, Any]:
    traffic.clear()
    result = work(*arguments)
    each = {name: count / len(result["runs"]) for name, count in traffic.items()}
    return {**result, **each, "seconds": min(result["runs"])}


def by_us(*command: str) -> dict[str, Any]:
    return dict(json.loads(subprocess.check_output(command)))


def main() -> None:
    warnings.simplefilter("ignore")
    folder, results = Path(sys.argv[1]), {}
    print("Writing generated stores...", file=sys.stderr)
    write_era5(folder / "era5")
    write_gfs(folder / "gfs")
    server = serve(folder)
    for source, days in DAYS.items():
        address, last = f"{server}/{source}", START.astype("M8[D]") + days - 1
        ours = (source, address, str(folder / "cache"), str(START)[:10], str(last), *VARIABLES[source])
        results[f"{source}, {days} days"] = {
            "ours": counted(by_us, *sys.argv[2:], *ours),
            "peers": {f"xarray, {n} dask threads": counted(by_xarray_thrice, source, address, n) for n in (2, 16)},
        }
    print(json.dumps(results))


if __name__ == "__main__":
    main()
