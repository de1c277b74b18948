"""Machines that lack a native library, or have a graphics card that PyTorch cannot use."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import LAUNCHER

DAYS = ("--from", "2023-03-10", "--to", "2023-03-11")
CUDA_RUNTIME = """
int cudaGetDeviceCount(int *count) { *count = 1; return 0; }
int cudaRuntimeGetVersion(int *version) { *version = VERSION; return 0; }
int cudaDeviceGetAttribute(int *value, int attribute, int device) { *value = 8; return 0; }
"""


def test_boosted_borrows_pytorchs_openmp(muskox, sample, tmp_path):
    system = [str(path.resolve()) for path in Path("/usr/lib").glob("*/libgomp.so.1")]
    hide = 'for file in $HIDDEN; do mount --bind /dev/null "$file" || exit 99; done; exec "$@"'
    if not shutil.which("unshare") or subprocess.run(["unshare", "--mount", "true"]).returncode:
        pytest.skip("needs the right to mount, to hide the system's OpenMP")
    command = ("forecast", sample, "--model", "boosted", "--day", "2023-03-01")

    def without_openmp(cache, status):
        env = {"HIDDEN": " ".join(system), "MUSKOX_CACHE": str(cache)}
        return muskox("--mount", "sh", "-c", hide, "sh", LAUNCHER, *command, launcher="unshare", env=env, status=status)

    assert without_openmp(tmp_path / "cache", 0).stdout == muskox(*command).stdout
    assert list(tmp_path.glob("cache/openmp/libgomp*"))
    (tmp_path / "a file").touch()
    assert re.search(
        r"Cannot load LightGBM \(.*libgomp\.so.*needs OpenMP", without_openmp(tmp_path / "a file", 2).stderr
    )


def test_a_missing_library_costs_only_the_models_that_need_it(muskox, sample, tmp_path):
    (tmp_path / "a file").touch()
    env = {"MUSKOX_JAVA_OPTIONS": '-XX:TieredStopAtLevel=1 "-Djava.io.tmpdir=a file" "-DDJL_CACHE_DIR=a file"'}
    env["DJL_OFFLINE"] = "true"
    (tmp_path / "broken").mkdir()
    (tmp_path / "broken/libtorch.so").write_text("no library, but long enough to be taken for one" * 9)
    env["PYTORCH_LIBRARY_PATH"] = str(tmp_path / "broken")
    done = muskox("backtest", sample, *DAYS, "--model", "best,ridge,mlp", env=env)
    said = done.stdout + done.stderr
    assert sorted(re.findall(r"^(best|ridge|mlp) +\d", done.stdout, re.MULTILINE)) == ["best", "ridge"]
    assert re.search(r"best runs without mlp, mlp-stabilised, dnn\. Cannot load PyTorch \(.*invalid ELF header", said)
    assert re.search(r"best runs without boosted\. Cannot load LightGBM \(.*a file", said)
    assert "This runs without mlp." in said and "OpenMP" not in said
    assert (
        "Cannot load LightGBM"
        in muskox("backtest", sample, *DAYS, "--model", "ridge+boosted", env=env, status=2).stderr
    )


@pytest.mark.parametrize(
    ("version", "reason"),
    [(None, "no CUDA runtime"), (12040, "runtime is 12.4, and PyTorch needs 12.8"), (12080, "CUDA build did not load")],
)
def test_a_card_that_cannot_be_used_breaks_no_model(muskox, tmp_path, version, reason):
    (tmp_path / "nvidia-smi").write_text("#!/bin/sh\necho 'GPU 0: stand-in'")
    (tmp_path / "nvidia-smi").chmod(0o755)
    if version:
        if not shutil.which("cc"):
            pytest.skip("needs a C compiler, for a stand-in of the CUDA runtime")
        compiler = ["cc", "-shared", "-fPIC", f"-DVERSION={version}", "-o", "libcudart.so", "-xc", "-"]
        subprocess.run(compiler, input=CUDA_RUNTIME, text=True, cwd=tmp_path, check=True)
    elif list(Path("/usr").glob("*/*/libcudart.so")):
        pytest.skip("this machine has a CUDA runtime")
    env = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "LD_LIBRARY_PATH": str(tmp_path), "DJL_OFFLINE": "true"}
    done = muskox("doctor", env={**env, "MUSKOX_DEVICE": ""})
    assert re.search(r"ok +PyTorch +fitted mlp", done.stdout)
    assert re.search(rf"GPU +none in use.*{reason}", done.stdout)
    assert done.stderr.count("Neural models run on the CPU") == 1
