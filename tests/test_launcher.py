"""The launcher's own logic, in a copy of the checkout with stand-ins for Maven and Java."""

import functools
import hashlib
import http.server
import os
import re
import shutil
import tarfile
import threading
from pathlib import Path

import pytest
from conftest import ROOT

FAKE_MAVEN = """#!/bin/sh
echo build >> builds.log
mkdir -p toolkit/cli/target
touch pytorch-native-cpu-1.jar
printf %s "$PWD/pom.xml:$PWD/pytorch-native-cpu-1.jar" > toolkit/cli/target/classpath.txt
"""


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "a checkout"
    shutil.copytree(ROOT / "launcher", folder / "launcher")
    shutil.copy(ROOT / "muskox", folder)
    for name in ("pom.xml", "toolkit/cli/pom.xml", "toolkit/cli/src/main/Main.java"):
        script(folder / name, "")
    script(tmp_path / "jdk/bin/java", '#!/bin/sh\nprintf "%s\\n" "$@"')
    script(tmp_path / "jdk/bin/javac", "")
    script(tmp_path / "jdk/release", 'JAVA_VERSION="25.0.1"')
    return folder


@pytest.fixture
def launch(muskox, checkout, tmp_path):
    """Runs the copy through a link, with a PATH that has no Maven and no Python."""
    tools = tmp_path / "bin"
    tools.mkdir()
    names = "bash dirname readlink find mkdir rm mv touch flock tail curl sha512sum tar gzip grep tr paste uname sed"
    for name in names.split():
        (tools / name).symlink_to(shutil.which(name))
    (tools / "muskox").symlink_to(checkout / "muskox")

    def run(*arguments, status=0, **env):
        settings = {"PATH": str(tools), "MUSKOX_JAVA_HOME": str(tmp_path / "jdk"), "no_proxy": "*", **env}
        return muskox(*arguments, status=status, env=settings, launcher=tools / "muskox")

    return run


def test_builds_only_when_the_sources_are_newer(launch, checkout, tmp_path):
    script(tmp_path / "bin/mvn", FAKE_MAVEN)
    assert launch("market", "a b.csv").stdout.endswith("dev.muskox.cli.Main\nmarket\na b.csv\n")
    assert launch("demo").stderr == ""
    assert (checkout / "builds.log").read_text() == "build\n"
    (checkout / "toolkit/cli/src/main/Main.java").touch()
    launch("demo")
    assert (checkout / "builds.log").read_text() == "build\nbuild\n"


def test_a_failed_build_is_not_run(launch, tmp_path):
    script(tmp_path / "bin/mvn", "#!/bin/sh\necho the cause; exit 1")
    done = launch("demo", status=2)
    assert "the cause" in done.stderr
    assert done.stdout == ""


def test_a_gpu_leaves_the_cpu_build_of_pytorch_out(launch, tmp_path):
    script(tmp_path / "bin/mvn", FAKE_MAVEN)
    script(tmp_path / "bin/nvidia-smi", "#!/bin/sh\necho 'GPU 0: stand-in'")
    assert "pytorch-native-cpu" not in launch("demo").stdout
    assert "pytorch-native-cpu" in launch("demo", MUSKOX_DEVICE="cpu").stdout


def test_says_how_to_get_what_is_missing(launch, tmp_path):
    assert "needs Python 3.11" in launch("test", status=2).stderr
    script(tmp_path / "jdk/release", 'JAVA_VERSION="17.0.1"')
    assert re.fullmatch(r"Error: Muskox needs JDK 25.*Install it with: \S.*\n", launch("demo", status=2).stderr)


def test_brings_its_own_maven_and_checks_it(launch, checkout, tmp_path):
    logic = checkout / "launcher/maven.sh"
    name = "apache-maven-" + re.search(r"MAVEN_VERSION=(\S+)", logic.read_text())[1]
    script(tmp_path / name / "bin/mvn", FAKE_MAVEN)
    with tarfile.open(tmp_path / "maven.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / name, name)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=os.fspath(tmp_path))
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/maven.tar.gz"
        assert "checksum" in launch("demo", status=2, MUSKOX_MAVEN_URL=url).stderr
        digest = hashlib.sha512(Path(tmp_path / "maven.tar.gz").read_bytes()).hexdigest()
        logic.write_text(re.sub(r"MAVEN_SHA512=\w+", f"MAVEN_SHA512={digest}", logic.read_text()))
        assert "dev.muskox.cli.Main" in launch("demo", MUSKOX_MAVEN_URL=url).stdout
        server.shutdown()


def test_a_commands_help_is_its_own(muskox):
    assert "install-kernel" in muskox("--help").stdout
    assert "install-kernel" not in muskox("pipeline", "run", "--help").stdout
