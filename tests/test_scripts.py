import http.server
import json
import threading
from pathlib import Path

import pandas as pd
import pytest
from conftest import ROOT


def test_java_and_jsh_files_run_with_the_toolkit(muskox, tmp_path):
    (tmp_path / "Grüße.java").write_text("import static dev.muskox.Muskox.*;\nvoid main() { IO.println(naive()); }")
    (tmp_path / "b c.jsh").write_text("// chained\nvar model = ridge()\n    .penalty(2);\nIO.println(model)\n/exit\n")
    assert muskox("run", "Grüße.java", "b c.jsh", env={"LC_ALL": "C"}).stdout == "naive\nridge, penalty 2.0\n"


@pytest.mark.parametrize(
    ("name", "source", "status", "message"),
    [
        ("a.jsh", 'var a = 1;\nmarket("absent.csv");\nIO.println("on");', 2, "line 2: absent.csv does not exist"),
        ("a.jsh", 'int a = "text";\nIO.println("on");', 1, "incompatible types"),
        ("a.jsh", "void f() { g(); }\nf();", 1, "not defined"),
        ("a.jsh", "if (true) {", 1, "middle of a statement"),
        ("A.java", 'void main() { throw new Error("stop"); }', 1, "stop"),
        ("a.ipynb", "not JSON", 2, "is not a notebook"),
    ],
)
def test_any_error_stops_the_run(muskox, tmp_path, name, source, status, message):
    (tmp_path / name).write_text(source)
    done = muskox("run", name, status=status)
    assert message in done.stderr
    assert done.stdout == ""


def test_the_shell_has_the_toolkit_imported(muskox, sample):
    done = muskox("shell", stdin=f'market("{sample}")\n/exit\n')
    assert "Time table: 35,040 rows" in done.stdout
    assert "flow_fr_mw" in done.stdout


def test_the_jbang_scripts_run_through_the_launcher(muskox, sample, tmp_path):
    def run(name, *arguments, **options):
        return muskox("run", ROOT / f"scripts/jbang/{name}.java", "--", *arguments, **options)

    run("PoolLatents", "latents.zarr", "germany", "pooled weather.csv")
    assert pd.read_csv(tmp_path / "pooled weather.csv", comment="#").shape == (8760, 25)
    assert Path(run("Backtest", sample, "2023-03-01", "2023-03-02", "ridge").stdout.splitlines()[-1]).is_file()
    assert run("DailyForecast", sample, "out", "ridge", "2023-03-26").stdout == "out/2023-03-26.csv\n"
    assert pd.read_csv(tmp_path / "out/2023-03-26.csv", comment="#").shape == (23, 15)
    assert "in the week before" in run("DailyForecast", sample, "out", "ridge", status=2).stderr


def test_the_jbang_scripts_download(muskox, tmp_path):
    class EnergyCharts(http.server.BaseHTTPRequestHandler):
        """Generated prices up to the end of today, and nothing else."""

        def do_GET(self):
            if not self.path.startswith("/price"):
                self.send_error(404)
                return
            end = (pd.Timestamp.now("Europe/Berlin") + pd.DateOffset(days=1)).normalize()
            seconds = [int(time.timestamp()) for time in pd.date_range(end=end, periods=2400, freq="h")[:-1]]
            self.send_response(200)
            self.end_headers()
            reply = {"unix_seconds": seconds, "price": [time % 9973 / 100 for time in seconds], "unit": "EUR / MWh"}
            self.wfile.write(json.dumps(reply).encode())

    today = pd.Timestamp.now("Europe/Berlin").date()
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), EnergyCharts) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        env = {
            "MUSKOX_ENERGY_CHARTS_URL": f"http://127.0.0.1:{server.server_port}",
            "MUSKOX_CACHE": str(tmp_path / "c"),
            "MUSKOX_OPEN_METEO_URL": f"http://127.0.0.1:{server.server_port}/absent",
            "MUSKOX_SMARD_URL": f"http://127.0.0.1:{server.server_port}/absent",
            "ENTSOE_API_KEY": "",
        }
        muskox("run", ROOT / "scripts/jbang/Fetch.java", "--", "FR", today, today, "fr.csv", env=env)
        written = muskox("run", ROOT / "scripts/jbang/DailyForecast.java", "--", "FR", "out", "lear:56", env=env).stdout
        server.shutdown()
    assert pd.read_csv(tmp_path / "fr.csv", comment="#").price_eur_mwh.count() >= 23
    assert Path(written.strip()).stem > str(today)


def test_doctor_says_what_is_wrong_and_shows_no_secret(muskox, tmp_path):
    unset = dict.fromkeys(("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "R2_SECRET_KEY"), "")
    secrets = dict.fromkeys(("ENTSOE_API_KEY", "OPEN_METEO_API_KEY", "R2_ACCESS_KEY"), "hunter2")
    report = muskox("doctor", env={**unset, **secrets}, status=1).stdout
    assert "hunter2" not in report
    statuses = {line.split()[1]: line.split()[0] for line in report.splitlines()}
    assert (statuses.pop("R2"), statuses.pop("AWS")) == ("FAILED", "-")
    assert statuses.pop("Spark") == "-"
    assert set(statuses.values()) == {"ok"}
    assert set(statuses) >= {"Java", "Python", "Cache", "LightGBM", "PyTorch", "GPU", "ENTSO-E"}
