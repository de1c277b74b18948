"""Every reader, writer and sink with an s3:// address, and pipelines that are killed on their way into a bucket."""

import io
import os
import random
import time
import zipfile

import pandas as pd
import pytest
import xarray as xr
from test_atoms import assert_same_store, write_databases
from test_pipelines import JOB, SINKS, assert_same, completed, job, start, wait_for


def assert_no_stray_folder(folder):
    assert not [path for path in folder.rglob("*") if path.name.startswith(("s3:", "ftp:", "r2:"))]


def test_tables_models_charts_and_stores_go_to_a_bucket_and_come_back(muskox, bucket, sample, tmp_path):
    (tmp_path / "all.jsh").write_text(f"""
        void check(boolean holds) {{ if (!holds) throw new AssertionError(); }}
        var table = market("{sample}").between("2023-01", "2023-03");
        table.between("2023-01", "2023-02").write("s3://data/my prices/1.csv");
        table.between("2023-03", "2023-03").write("s3://data/my prices/2.csv");
        table.write("s3://data/t.parquet");
        check(market("s3://data/my prices/*.csv").toCsv().equals(table.toCsv()));
        check(market("s3://data/my prices").toCsv().equals(table.toCsv()));
        check(marketReader().read(List.of(Path.of("s3://data/t.parquet"))).toCsv().equals(table.toCsv()));
        var data = features(table, "price").standard();
        backtest(data, "2023-03-01", "2023-03-03", ridge()).write("s3://data/result.csv");
        var model = fit(data, "2023-03-20", ridge());
        model.save("s3://data/ridge.model");
        check(loadModel("s3://data/ridge.model").toString().equals(model.toString()));
        plot(table.select("price")).save("s3://data/chart.html");
        var store = zarr("s3://data/a.zarr");
        store.createArray(NdArray.of(new double[] {{1, 2, 3}}, 3));
        store.saveAsZip("s3://data/a.zip");
        check(zarr("s3://data/a.zip").array().read().toDoubles()[2] == 3);
        var salt = rockSalt("Na", "Cl", 5.64);
        salt.write("s3://data/salt.xyz");
        check(structure("s3://data/salt.xyz").formula().equals("Na4Cl4"));
        nve(lennardJones(0.01, 2.5, 6), 1).steps(3).hook(RunLog.to("s3://data/log.csv"))
            .hook(Hooks.snapshot(atomWriter("s3://data/frames.zarr"))).run(salt);
        check(atomStore("s3://data/frames.zarr").size() == 3);
        """)
    muskox("--with", "atoms", "run", "all.jsh")
    assert len(pd.read_parquet(io.BytesIO(bucket.read("t.parquet")))) == 90 * 96 - 4
    assert len(pd.read_csv(io.BytesIO(bucket.read("log.csv")))) == 3
    assert "zarr.json" in zipfile.ZipFile(io.BytesIO(bucket.read("a.zip"))).namelist()
    assert b"<html" in bucket.read("chart.html")
    assert len(pd.read_csv(io.BytesIO(bucket.read("result.csv")), comment="#")) == 72
    assert_no_stray_folder(tmp_path)


def test_commands_reach_r2_and_refuse_what_they_cannot_write(muskox, bucket, sample, tmp_path, monkeypatch):
    keys = {"R2_ENDPOINT": "AWS_ENDPOINT_URL", "R2_ACCESS_KEY": "AWS_ACCESS_KEY_ID"}
    for name, old in {**keys, "R2_SECRET_KEY": "AWS_SECRET_ACCESS_KEY"}.items():
        monkeypatch.setenv(name, os.environ[old])
        monkeypatch.delenv(old)
    muskox("market", sample, "--output", "s3://data/clean.csv")
    muskox("forecast", "s3://data/clean.csv", "--day", "2023-06-01", "--model", "ridge", "--save", "s3://data/m")
    assert bucket.keys() == ["clean.csv", "m"]
    for address, cause in [
        ("ftp://data/t.csv", "ftp://"),
        ("r2://data/t.csv", "R2_ENDPOINT"),
        ("s3://no/t.csv", "bucket no does not exist"),
    ]:
        assert cause in muskox("market", sample, "--output", address, status=2).stderr
    assert "Did you mean s3://data/clean.csv" in muskox("market", "s3://data/claen.csv", status=2).stderr
    assert_no_stray_folder(tmp_path)


def test_sources_and_the_other_sinks_give_in_a_bucket_what_they_give_on_disk(muskox, bucket, tmp_path):
    write_databases(tmp_path, files=2, rows=20)
    bucket.upload(tmp_path / "val", "all/val")
    (tmp_path / "all.jsh").write_text("""
        for (String root : List.of("", "s3://data/all/")) {
            aseLmdb(root + "val").filter(atomStatistics(root + "stats.parquet"))
                .write(atomSink(root + "atoms.zarr")).run();
            var netcdf = generatedFields(6).write(netcdfSink(root + "nc"));
            netcdf.run(4, 1);
            netcdf.run();
            timeSteps(root + "nc/t2m/2020.nc", "t2m").filter(areaMean()).write(timeTableSink(root + "means.csv")).run();
        }""")
    muskox("--with", "atoms", "run", "all.jsh")
    remote = bucket.download("all", tmp_path / "remote")
    assert_same_store(remote / "atoms.zarr", tmp_path / "atoms.zarr")
    assert pd.read_parquet(remote / "stats.parquet").equals(pd.read_parquet(tmp_path / "stats.parquet"))
    xr.testing.assert_identical(*(xr.load_dataset(root / "nc/t2m/2020.nc") for root in (remote, tmp_path)))
    assert len(pd.read_csv(remote / "means.csv", comment="#")) == 6
    assert (remote / "means.csv").read_text() == (tmp_path / "means.csv").read_text()
    assert_no_stray_folder(tmp_path)


@pytest.mark.parametrize("backend", ["threads", "spark"])
def test_a_run_into_a_bucket_survives_20_kills(muskox, bucket, tmp_path, backend):
    hours, modules = 8, ("--with", "spark") * (backend == "spark")
    muskox("pipeline", "run", job(tmp_path / "whole", hours=hours), "--backend", "sequential")
    chance, seen, attempt = random.Random(9), [], 0

    def check():
        remote = bucket.download(folder.name, tmp_path / "remote")
        assert not [key for key in bucket.keys(folder.name) if "/parts/" in key]
        for hidden in remote.glob(".*.muskox/*/*"):
            hidden.unlink()
        assert_same(remote, tmp_path / "whole")

    while len(seen) < 20:
        folder = tmp_path / f"killed{attempt}"
        folder.mkdir(exist_ok=True)
        text = JOB.format(hours=hours, sink=SINKS["zarr"]).replace("output: ", f"output: s3://data/{folder.name}/")
        (folder / "job.yaml").write_text(text)
        done, before = completed(folder), bucket.keys(folder.name)

        def changed(part, folder=folder, before=before):
            time.sleep(0.1)
            return any(part in key and key not in before for key in bucket.keys(folder.name))

        # A kill comes after a part has arrived, after a checkpoint, or while the output is published.
        cues = [lambda: changed("/parts/"), lambda folder=folder, done=done: completed(folder) > done]
        publishing = [lambda part=part: changed(part) for part in ("/scratch/", "/out/t2m/", "/out/u10m/", "/stats/")]
        with start(folder / "job.yaml", "--backend", backend, modules=modules) as process:
            wait_for(chance.choice(publishing if done == hours else cues if seen else cues[:1]), process)
            time.sleep(chance.uniform(0, 0.2) if seen else 0)
            process.kill()
        if process.returncode == 0:
            check()
            attempt += 1
        else:
            assert process.returncode == -9
            seen.append(completed(folder))
    assert min(seen) < hours == max(seen), seen
    muskox(*modules, "pipeline", "run", folder / "job.yaml", "--backend", backend)
    check()
