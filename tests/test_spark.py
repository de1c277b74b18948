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
from test_atoms import assert_same_store, write_databases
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
    """The master's address, its two workers, and a way to start another."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    address, local = f"spark://127.0.0.1:{port}", ("--host", "127.0.0.1", "--webui-port", "0")
    with (tmp_path / "spark.log").open("w") as log:
        processes = [spark("master.Master", *local, "--port", port, stdout=log, stderr=log)]
        try:
            while socket.socket().connect_ex(("127.0.0.1", port)) and processes[0].poll() is None:
                time.sleep(0.1)

            def add_worker():
                sizes = ("--cores", 1, "--memory", "1g", "--work-dir", tmp_path / f"worker{len(processes)}")
                processes.append(spark("worker.Worker", *local, *sizes, address, stdout=log, stderr=log))
                return processes[-1]

            yield address, [add_worker(), add_worker()], add_worker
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


def test_zones_on_spark_equal_those_on_threads(muskox, spark, europe, tmp_path):
    command = "backtest europe --zones FR,NL --model boosted --window 60d --refit 2d --from 2023-06-01 --to 2023-06-04"
    for backend in ("spark", "threads"):
        muskox("--with", "spark", *command.split(), "--backend", backend, "--forecasts", f"{backend}.csv")
    assert pd.read_csv(tmp_path / "spark.csv").dropna().shape == (192, 4)
    assert (tmp_path / "spark.csv").read_text() == (tmp_path / "threads.csv").read_text()


def kill_the_worker_that_gets_stuck(note):
    def kill():
        while not note.exists() or not note.read_text():
            time.sleep(0.05)
        os.killpg(os.getpgid(int(note.read_text())), signal.SIGKILL)

    threading.Thread(target=kill, daemon=True).start()


def check_atoms(value, folder):
    kill_the_worker_that_gets_stuck(folder / "stuck in a rank")
    write_databases(folder, files=3, rows=20)
    same = value("""
        var note = Path.of("stuck in a rank").toAbsolutePath();
        var argon = lennardJones(0.0104, 3.4, 8.5);
        void hang(Step step) {
            if (step.systems().getFirst().id() == 4 && !Files.exists(note)) {
                try { Files.writeString(note, "" + ProcessHandle.current().pid()); } catch (Exception e) { return; }
                while (true) java.util.concurrent.locks.LockSupport.park();
            }
        }
        Campaign.Plan plan = () -> fire(argon).untilForcesBelow(0.01)
            .then(langevin(argon, 5, 40, 0.01).steps(50).hook(step -> hang(step)));
        var starts = Batch.of(IntStream.range(0, 8).mapToObj(seed -> fcc("Ar", 5.4).rattled(0.1, seed)).toList());
        var ends = campaign(starts, "runs", plan).ranks(4).on(spark).run().structures();
        for (var where : List.of(spark, backend("sequential"))) {
            aseLmdb("val").filter(atomStatistics(where.name() + ".parquet"))
                .write(atomSink(where.name() + ".zarr")).on(where).run();
        }
        Arrays.equals(ends.field("positions"), plan.dynamics().run(starts).field("positions"))""")
    assert same == "true"
    assert pd.read_csv(folder / "runs/summary.csv")["rank"].unique().tolist() == [0, 1, 2, 3]
    assert_same_store(folder / "spark.zarr", folder / "sequential.zarr")
    assert pd.read_parquet(folder / "spark.parquet").equals(pd.read_parquet(folder / "sequential.parquet"))


def test_a_notebook_runs_on_a_cluster_that_loses_a_worker(cluster, sample, tmp_path):
    address, workers, add_worker = cluster
    with started("muskox", tmp_path, MUSKOX_WITH="spark,atoms", MUSKOX_CACHE=str(tmp_path / "cache")) as kernel:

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

        kill_the_worker_that_gets_stuck(tmp_path / "stuck")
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
        workers.append(add_worker())
        check_atoms(value, tmp_path)
        assert [worker.poll() for worker in workers].count(-9) == 2
    remote, local = (pd.read_csv(tmp_path / name, comment="#", index_col=0) for name in ("remote.csv", "local.csv"))
    assert remote.dropna().shape == (72, 6)
    # The BLAS under ridge does not repeat its last digits, in one process either.
    pd.testing.assert_frame_equal(remote, local, rtol=0, atol=1e-10)


def test_stages_on_their_own_workers_pass_systems_through_a_bucket_and_survive_a_kill(
    bucket, cluster, muskox, tmp_path
):
    address, workers, _ = cluster
    kill_the_worker_that_gets_stuck(tmp_path / "stuck")
    (tmp_path / "stages.jsh").write_text(f"""
        var spark = backend("spark").option("spark.master", "{address}")
            .option("spark.executor.extraJavaOptions", "{QUICK}")
            .option("spark.scheduler.minRegisteredResourcesRatio", "1").option("spark.cores.max", "2");
        var argon = lennardJones(0.0104, 3.4, 8.5);
        var stuck = Path.of("stuck").toAbsolutePath();
        var sampling = Path.of("sampling").toAbsolutePath();
        void note(Path file) {{
            try {{ Files.writeString(file, "" + ProcessHandle.current().pid()); }} catch (Exception e) {{ }}
        }}
        void hangOnceTheOtherStageRuns(Step step) {{
            if (step.rank() == 0 && step.systems().getFirst().id() == 3 && !Files.exists(stuck)) {{
                while (!Files.exists(sampling)) java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
                note(stuck);
                while (true) java.util.concurrent.locks.LockSupport.park();
            }}
        }}
        Campaign.Plan plan = () -> fire(argon).untilForcesBelow(0.01).hook(step -> hangOnceTheOtherStageRuns(step))
            .then(langevin(argon, 0.5, 300, 0.01).steps(20).hook(step -> note(sampling)));
        var starts = Batch.of(IntStream.range(0, 8).mapToObj(seed -> fcc("Ar", 5.4).rattled(0.1, seed)).toList());
        var summary = campaign(starts, "s3://data/runs", plan).ranks(2).maxSystems(1).stagesApart(2).on(spark).run();
        var local = plan.dynamics().run(starts);
        System.out.println(Arrays.equals(summary.structures().field("positions"), local.field("positions")));
        """)
    assert muskox("--with", "spark", "--with", "atoms", "run", "stages.jsh").stdout == "true\n"
    assert {worker.poll() for worker in workers} == {-9, None}
    runs = bucket.download("runs", tmp_path / "runs")
    summary = pd.read_csv(runs / "summary.csv")
    assert summary[["rank", "stage", "structures"]].to_numpy().tolist() == [[r, r % 2, 4] for r in range(4)]
    assert (summary.mean_step_s > 0).all()
    assert set(pd.read_csv(runs / "rank3/log.csv").status) == {1}
    assert not bucket.keys(".runs.muskox/relays")
