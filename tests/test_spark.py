"""Spark in local mode, under spark-submit, and on a standalone master with two workers that this test starts."""

import contextlib
import os
import re
import signal
import socket
import subprocess
import threading
import time
from pathlib import Path

import pandas as pd
import pytest
from conftest import LAUNCHER, ROOT
from kernels import started
from test_pipelines import assert_same, job

OPENS = [f"--add-opens=java.base/{name}=ALL-UNNAMED" for name in ("java.lang", "java.nio", "sun.nio.ch")]
QUICK = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


@pytest.fixture(scope="module")
def spark(private_cache, tmp_path_factory):
    """Starts one of Spark's programs from a Spark home that has none of the toolkit's jars."""
    doctor = subprocess.check_output([LAUNCHER, "--with", "spark", "doctor"], text=True)
    assert re.search(r"^ok +Spark", doctor, re.MULTILINE)
    java_home = re.search(r" in (.*), with", doctor)[1]
    home = tmp_path_factory.mktemp("spark")
    (home / "RELEASE").touch()
    (home / "jars").mkdir()
    for jar in map(Path, (ROOT / "toolkit/spark/target/classpath.txt").read_text().split(":")):
        if not re.match("muskox|sqlite|snakeyaml-engine", jar.name):
            (home / "jars" / jar.name).symlink_to(jar)
    env = {
        "SPARK_HOME": str(home),
        "JAVA_HOME": java_home,
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_SCALA_VERSION": "2.13",
    }

    def launch(program, *arguments, **options):
        java = [f"{java_home}/bin/java", *QUICK.split(), *OPENS, "-Dspark.master.rest.enabled=false"]
        command = [*java, "-cp", f"{home}/jars/*", f"org.apache.spark.deploy.{program}", *map(str, arguments)]
        return subprocess.Popen(command, env={**os.environ, **env}, start_new_session=True, **options)

    return launch


@pytest.fixture
def cluster(spark, tmp_path):
    """The master's address, and its two workers."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    address, local = f"spark://127.0.0.1:{port}", ("--host", "127.0.0.1", "--webui-port", "0")
    with (tmp_path / "spark.log").open("w") as log:
        processes = [spark("master.Master", *local, "--port", port, stdout=log, stderr=log)]
        try:
            while socket.socket().connect_ex(("127.0.0.1", port)) and processes[0].poll() is None:
                time.sleep(0.1)
            for name in "ab":
                sizes = ("--cores", 1, "--memory", "1g", "--work-dir", tmp_path / name)
                processes.append(spark("worker.Worker", *local, *sizes, address, stdout=log, stderr=log))
            yield address, processes[1:]
        finally:
            for process in processes:
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.wait()


def test_local_mode_and_spark_submit_equal_a_sequential_run(muskox, spark, tmp_path):
    muskox("pipeline", "run", job(tmp_path / "sequential", hours=130), "--backend", "sequential")
    file = job(tmp_path / "spark", hours=130)
    done = muskox("--with", "spark", "pipeline", "run", file, "--backend", "spark", "--indices", "0-59")
    assert [line for line in done.stderr.splitlines() if "Indices" not in line] == []

    jars = muskox("--with", "spark", "jars").stdout.strip()
    submit = ("--master", "local[2]", "--class", "dev.muskox.cli.Main", "--jars", jars, jars.split(",")[0])
    process = spark("SparkSubmit", *submit, "pipeline", "run", file, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    printed, logged = process.communicate(timeout=300)
    assert b"130 of 130 indices completed, 60 of them earlier" in printed, logged[-3000:]
    assert b"Executor" in logged
    assert_same(tmp_path / "spark", tmp_path / "sequential")


def test_a_notebook_runs_on_a_cluster_that_loses_a_worker(cluster, sample, tmp_path):
    address, workers = cluster
    with started("muskox", tmp_path, MUSKOX_WITH="spark", MUSKOX_CACHE=str(tmp_path / "cache")) as kernel:

        def value(code):
            return kernel.result(code)["text/plain"]

        value(f"""
            var spark = backend("spark").option("spark.master", "{address}")
                .option("spark.executor.extraJavaOptions", "{QUICK}")
                .option("spark.scheduler.minRegisteredResourcesRatio", "1").option("spark.cores.max", "2");
            double offset = 273.15;
            var stuck = Path.of("stuck").toAbsolutePath();
            LabelledArray celsius(LabelledArray kelvin) throws java.io.IOException {{
                if (kelvin.coordinate("time").texts().contains("2021-01-04T04:00:00") && !Files.exists(stuck)) {{
                    Files.writeString(stuck, "" + ProcessHandle.current().pid());
                    while (true) java.util.concurrent.locks.LockSupport.park();
                }}
                return kelvin.minus(offset);
            }}
            Pipeline into(String folder) {{
                return new GeneratedFields(200, 19, 36).map(item -> celsius(item)).filter(moments(folder + "/stats"))
                    .write(zarrSink(folder + "/out")).database(folder + "/job.db");
            }}
            1""")

        def kill_the_worker_that_is_in_the_middle_of_a_block():
            stuck = tmp_path / "stuck"
            while not stuck.exists() or not stuck.read_text():
                time.sleep(0.05)
            os.killpg(os.getpgid(int(stuck.read_text())), signal.SIGKILL)

        threading.Thread(target=kill_the_worker_that_is_in_the_middle_of_a_block, daemon=True).start()
        assert value('var run = into("spark").on(spark).run(); run.completed()') == "200"
        assert {worker.poll() for worker in workers} == {-9, None}
        assert value("run.store().workers().stream().map(Worker::pid).distinct().count()") == "2"
        assert "Time in each stage" in kernel.result("run.profile()")["text/html"]
        assert value('into("sequential").on(backend("sequential")).run().completed()') == "200"
        assert_same(tmp_path / "spark", tmp_path / "sequential")

        assert value('into("spark").run().resumed()') == "200"
        assert "other settings" in str(kernel.run('offset = 0; into("spark").run()'))

        assert (
            value("""
            var states = latents("latents.zarr").between("2023-01-01", "2023-04-10").region(GERMANY);
            var weather = states.on(spark).pool();
            var data = features(market("entsoe_data_2023.csv"), "price").standard().with(weather.pca(2));
            class Level implements Model {
                public String name() { return "level"; }
                public Predictor fit(Inputs inputs, double[] targets) { return Inputs::level; }
            }
            TimeTable forecasts(Schedule plan) {
                return backtest(data, "2023-04-01", "2023-04-03", plan.refitEvery("1d").window("60d"),
                    ridge().stabilised(), boosted().trees(9), lear(56), mlp().epochs(1), new Level()).forecasts();
            }
            forecasts(schedule().on(spark)).write("remote.csv");
            System.setProperty("muskox.cache", "another cache");
            forecasts(schedule()).write("local.csv");
            weather.toTimeTable().toCsv().equals(states.pool().toTimeTable().toCsv())""")
            == "true"
        )
    remote, local = (pd.read_csv(tmp_path / name, comment="#", index_col=0) for name in ("remote.csv", "local.csv"))
    assert remote.dropna().shape == (72, 6)
    # The BLAS under ridge does not repeat its last digits, in one process either.
    pd.testing.assert_frame_equal(remote, local, rtol=0, atol=1e-10)
