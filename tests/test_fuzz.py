"""Mutated files give a result or a clear error, in a small heap. FUZZ_ROUNDS and FUZZ_SEED vary the run."""

import json
import os
import shutil
import subprocess

import ase.build
import ase.db
import numpy as np
import pandas as pd
import xarray as xr
import zarr
from conftest import ROOT
from numcodecs import Blosc, Delta
from test_layouts import write_old_workbook
from test_weather_files import ECMWF, SUNSHINE, T2M, flux, message, write_sums
from zarr.codecs import BloscCodec

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 100))
XML = """<?xml version="1.0"?><Publication_MarketDocument><type>A44</type><TimeSeries>
<in_Domain.mRID>10Y1001A1001A82H</in_Domain.mRID><curveType>A03</curveType><Period><timeInterval>
<start>2023-01-01T23:00Z</start><end>2023-01-02T23:00Z</end></timeInterval><resolution>PT60M</resolution>
<Point><position>1</position><price.amount>5.5</price.amount></Point>
<Point><position>7</position><price.amount>-2</price.amount></Point></Period></TimeSeries></Publication_MarketDocument>"""
ICECHUNK = """
import icechunk, numpy, os, zarr
for format in (1, 2):
    storage = icechunk.local_filesystem_storage(f"{format}.icechunk")
    options = {"spec_version": format} if icechunk.__version__[0] > "1" else {}
    session = icechunk.Repository.create(storage, **options).writable_session("main")
    values = numpy.arange(600.0).reshape(2, 300)
    zarr.group(session.store).create_array("a", data=values, chunks=(1, 200), compressors=None)
    session.commit("first")
os._exit(0)  # icechunk's threads now and then abort the interpreter as it finalises
"""
SCRIPT = """
import static dev.muskox.atoms.Atoms.*;
var data = features(market("prices.csv"), "price").calendar().lags("1d").rolling("7d");
fit(data, "2023-03-15", ensemble(ridge(), boosted().trees(2), lear(21)).quantiles()).save("seeds/a.muskox");
var salt = rockSalt("Na", "Cl", 5.6).thermalised(9, 1).withProperty("energy", 1);
Batch.of(salt, salt).write("seeds/a.xyz");
atomWriter("seeds/a.atoms").chunkAtoms(12).append(Batch.of(salt.withEdges(3), salt));
zarr("seeds/2.zarr").saveAsZip("seeds/a.zip");
"""


def write_market_files(seeds):
    times = pd.date_range("2023-01-01", "2023-03-27", freq="h", tz="UTC", name="timestamp")
    prices = pd.DataFrame({"price": np.random.default_rng(1).normal(80, 9, len(times)).round(2)}, times)
    prices.to_csv(seeds.parent / "prices.csv")
    few = prices[-40:].assign(load_actual_mw=5e4)
    few.to_csv(seeds / "plain.csv")
    few.to_parquet(seeds / "a.parquet")
    few.tz_convert("Europe/Berlin").tz_localize(None).to_excel(seeds / "a.xlsx")
    local = [f"{time:%d.%m.%Y %H:%M}" for time in few.index.tz_convert("Europe/Berlin")]
    pairs = list(zip(local, local[1:], strict=False))
    smard = "Datum von;Datum bis;Deutschland/Luxemburg [€/MWh] Originalauflösungen\n"
    (seeds / "smard.csv").write_text(smard + "".join(f"{start};{end};1.234,5\n" for start, end in pairs))
    entsoe = '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|DE-LU"\n'
    (seeds / "entsoe.csv").write_text(entsoe + "".join(f'"{start} - {end}","9.5","EUR"\n' for start, end in pairs))
    (seeds / "a.xml").write_text(XML)
    (seeds / "market.json").write_text(
        json.dumps({"unix_seconds": [1672531200, 1672534800], "price": [1, None], "unit": "EUR / MWh"})
    )


def write_shapes(seeds):
    hours = range(1, 26)
    across = ";".join(map(str, hours))
    records = [{"hour": hour, "area": area, "price": hour + 0.5} for hour in hours for area in ("DK1", "x")]
    points = "".join(f"<p n='{hour}'><period>{hour}</period><v>1.5</v></p>" for hour in hours)
    texts = {
        "wide.csv": f"Prices in EUR/MWh;27/10/2024\n;{across};Mean\nSpain;{across.replace(';', ',5;')};4\n",
        "long.csv": "Date,Hour,Interval,Node,Price ($/MWh)\n"
        + "".join(
            f"20241027,{hour},{part},{node},{ord(node)}.5\n" for hour in hours for part in (1, 2) for node in "ab"
        ),
        "parts.csv": "".join(f"2024;10;27;{hour};7.5\n" for hour in hours),
        "ends.csv": "Hour Ending,v\n" + "".join(f"2024-10-27 {hour:02}:00,1.5\n" for hour in (1, 2, 3, 3, 4, 5)),
        "records.market.json": json.dumps({"days": [{"date": "2024-10-27", "unit": "ct/kWh", "list": records}]}),
        "records.xml": f"<all><day date='2024-10-27'>{points}</day></all>",
        "page.xls": "<table><tr><td colspan=2>2024-10-27<tr><td>Hours<td>v<tr><td>00 - 01<td>1,5<tr><td>01 - 02<td>2",
    }
    for name, text in texts.items():
        (seeds / name).write_text(text)
    write_old_workbook(seeds / "old.xls")
    write_sums(seeds / "sums.weather", SUNSHINE * 3600, ECMWF)
    fields = [message(flux("kwbc", 192, "avg", 0, end), range(6)) for end in (1, 2)] + [message(T2M, range(6))]
    (seeds / "run.weather").write_bytes(b"".join(fields))


def write_arrays(seeds):
    values = (np.arange(4 * 900) % 77).astype("f4").reshape(4, 900)
    data = xr.Dataset({"t": (("time", "x"), values, {"units": "K"})}, {"time": pd.date_range("2023", periods=4)})
    data.to_netcdf(seeds / "3.nc", format="NETCDF3_64BIT", unlimited_dims=["time"])
    data.to_netcdf(seeds / "4.nc", encoding={"t": {"zlib": True, "chunksizes": (2, 900)}})
    data.to_zarr(seeds / "2.zarr", zarr_format=2, encoding={"t": {"chunks": (2, 900), "filters": [Delta("f4")]}})
    root = zarr.open_group(seeds / "3.zarr")
    root.create_array("sharded", data=values, chunks=(1, 450), shards=(2, 900), compressors=BloscCodec())
    root.create_array("texts", shape=(2,), dtype=str)[:] = ["a", "bc"]
    root = zarr.open_group(seeds / "blosc.zarr", zarr_format=2)
    for number, name in enumerate(("blosclz", "lz4", "zlib", "zstd")):
        root.create_array(name, data=values, chunks=(1, 900), compressors=Blosc(name, 5, number % 3, 1024))
    subprocess.run([ROOT / ".muskox/python-icechunk/bin/python", "-c", ICECHUNK], cwd=seeds, check=True)


def write_structures(seeds):
    shutil.copy(ROOT / "tests/fuzz/crystal.cif", seeds)
    cell = {"a": 4, "b": 5, "c": 6, "alpha": 90, "beta": 99, "gamma": 90}
    (seeds / "cod.json").write_text(
        json.dumps({"unit_cell": cell, "atoms": [{"element": "C", "x": 0, "y": 0, "z": 0}]})
    )
    with ase.db.connect(seeds / "a.aselmdb", use_lock_file=False) as database:
        for name in ["H2O", "C60"] * 9:
            database.write(ase.build.molecule(name), data={"spin": 1})
    (seeds / "a.aselmdb-lock").unlink(missing_ok=True)
    (seeds / "a.ase").mkdir()
    shutil.copy(seeds / "a.aselmdb", seeds / "a.ase")
    np.savez(seeds / "a.ase/metadata.npz", natoms=[3, 60], data_ids=["a", "bc"])


def test_mutated_files_give_a_result_or_a_clear_error(muskox, tmp_path):
    seeds = tmp_path / "seeds"
    seeds.mkdir()
    for write in (write_market_files, write_shapes, write_arrays, write_structures):
        write(seeds)
    (seeds / "job.yaml").write_text(
        "source: {type: generated-fields, hours: 4}\nsink: {type: zarr, output: a, chunks: {time: 2}}"
    )
    (tmp_path / "seeds.jsh").write_text(SCRIPT)
    muskox("run", "seeds.jsh")
    env = {"MUSKOX_JAVA_OPTIONS": "-XX:TieredStopAtLevel=1 -Xmx512m"}
    done = muskox("run", ROOT / "tests/fuzz/Fuzz.java", "--", "seeds", ROUNDS, os.environ.get("FUZZ_SEED", 1), env=env)
    refusals = [int(line.split()[-1]) for line in done.stdout.splitlines()]
    assert len(refusals) == len(list(seeds.glob("[!.]*")))
    # The mutations must reach every reader, and not only break each file outright.
    assert min(refusals) > 0
    assert sum(refusals) < 0.9 * ROUNDS * len(refusals)
