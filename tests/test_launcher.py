"""The launcher's own logic, in a copy of the checkout with stand-ins for Maven and the toolkit."""

import contextlib
import functools
import hashlib
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import ROOT

SOURCES = "launcher/src/main/java/dev/muskox/launcher"
FAKE_MAVEN = """#!/bin/sh
echo build >> builds.log
mkdir -p toolkit/cli/target
cp toolkit.jar toolkit/cli/target/muskox-cli-1.jar
printf %s "$PWD/toolkit.jar" > toolkit/cli/target/classpath.txt
"""
FAKE_TOOLKIT = """package dev.muskox.cli;
public class Main {
    public static void main(String[] arguments) {
        java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments().forEach(IO::println);
        IO.println(ProcessHandle.current().pid() + " " + java.util.List.of(arguments) + " " + IO.readln());
        System.exit(arguments[0].equals("fail") ? 7 : 0);
    }
}
class Rehearsal {
    public static void main(String[] arguments) {}
}"""


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture(scope="module")
def template(tmp_path_factory, java_home):
    folder = tmp_path_factory.mktemp("template")
    shutil.copytree(ROOT / "launcher", folder / "launcher", ignore=shutil.ignore_patterns("target"))
    shutil.copy(ROOT / "muskox", folder)
    for name in ("pom.xml", "toolkit/cli/pom.xml"):
        script(folder / name, "")
    script(folder / "toolkit/cli/src/main/Main.java", FAKE_TOOLKIT)
    subprocess.run([java_home / "bin/javac", "-d", "classes", "toolkit/cli/src/main/Main.java"], cwd=folder, check=True)
    subprocess.run([java_home / "bin/jar", "-cf", "toolkit.jar", "-C", "classes", "."], cwd=folder, check=True)
    subprocess.run([folder / "muskox", "test", "--help"], check=True)
    return folder


@pytest.fixture
def checkout(template, tmp_path):
    return shutil.copytree(template, tmp_path / "Jo's checkout, für $HOME")


@pytest.fixture
def launch(muskox, checkout, tmp_path, java_home):
    """Runs the copy through a link, with a PATH that has no bash, flock, Maven or Python."""
    tools = tmp_path / "bin"
    tools.mkdir()
    for name in [
        "dirname",
        "readlink",
        "find",
        "mkdir",
        "mktemp",
        "rm",
        "mv",
        "cp",
        "curl",
        "sha256sum",
        "tar",
        "gzip",
        "uname",
        "sleep",
    ]:
        (tools / name).symlink_to(shutil.which(name))
    (tools / "muskox").symlink_to(checkout / "muskox")
    script(tools / "mvn", FAKE_MAVEN)

    def run(*arguments, status=0, stdin="", **env):
        usual = {"PATH": str(tools), "MUSKOX_JAVA_HOME": str(java_home), "no_proxy": "*", "MUSKOX_PYTHON": ""}
        env = {**usual, "MUSKOX_JAVA_OPTIONS": "-Xshare:auto", **env}
        return muskox(*arguments, status=status, stdin=stdin, env=env, launcher=tools / "muskox")

    return run


@contextlib.contextmanager
def served(folder, name):
    """Packs a folder, and gives the archive's address and bytes."""
    with tarfile.open(folder / "archive.tar.gz", "w:gz") as archive:
        archive.add(folder / name, name)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=os.fspath(folder))
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield (
                f"http://jo:hunter2@127.0.0.1:{server.server_port}/archive.tar.gz",
                (folder / "archive.tar.gz").read_bytes(),
            )
        finally:
            server.shutdown()


def test_builds_only_when_the_sources_are_newer(launch, checkout):
    printed = launch("market", "a 'b'.csv", "$(x)", "", stdin="typed").stdout
    assert printed.endswith("[market, a 'b'.csv, $(x), ] typed\n")
    assert launch("fail", status=7).stderr == ""
    assert (checkout / "builds.log").read_text() == "build\n"
    (checkout / "toolkit/cli/src/main/Main.java").touch()
    launch("demo")
    assert (checkout / "builds.log").read_text() == "build\nbuild\n"


def test_launchers_that_start_together_build_once(launch, checkout, tmp_path):
    script(tmp_path / "bin/mvn", FAKE_MAVEN + "sleep 1")
    with ThreadPoolExecutor() as threads:
        assert all("[demo]" in done.stdout for done in threads.map(launch, ["demo"] * 3))
    assert (checkout / "builds.log").read_text() == "build\n"


def test_a_failed_build_is_not_run(launch, tmp_path):
    script(tmp_path / "bin/mvn", "#!/bin/sh\necho the cause; exit 1")
    done = launch("demo", status=2)
    assert "the cause" in done.stderr
    assert done.stdout == ""


def test_options_take_quotes(launch):
    options = """-Xshare:auto -Da="b c"  '-Dd=say "$e"' -Df=C:\\g* """
    assert '\n-Da=b c\n-Dd=say "$e"\n-Df=C:\\g*\n' in launch("demo", MUSKOX_JAVA_OPTIONS=options).stdout
    assert "does not close" in launch("demo", status=2, MUSKOX_JAVA_OPTIONS='-Da="b').stderr


def test_the_toolkit_takes_the_scripts_place_and_also_starts_with_no_shell(launch, checkout, java_home):
    launch("demo")
    env = {**os.environ, "MUSKOX_JAVA_OPTIONS": "-Xshare:auto", "LC_ALL": "C.UTF-8"}
    pipes = {"env": env, "stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([checkout / "muskox", "demo"], **pipes) as process:
        assert f"\n{process.pid} [demo]" in process.stdout.read()
    as_on_windows = [java_home / "bin/java", f"-Dmuskox.root={checkout}", checkout / SOURCES / "Launcher.java"]
    done = subprocess.run([*as_on_windows, "fail", "a & b"], **pipes)
    assert done.returncode == 7 and "[fail, a & b]" in done.stdout


def test_a_damaged_or_stale_start_cache_only_costs_time(launch, checkout):
    def start():
        done = launch("demo", MUSKOX_JAVA_OPTIONS="")
        assert "-XX:AOTCache=" in done.stdout and "[demo]" in done.stdout
        return "quick start" in done.stderr

    assert (start(), start()) == (True, False)
    (cache,) = checkout.glob(".muskox/*.aot")
    with cache.open("r+b") as file:
        file.seek(100_000)
        file.write(b"\xff" * 5_000_000)
    assert start()
    (checkout / "pom.xml").touch()
    assert (start(), start()) == (True, False)


def test_says_how_to_get_what_is_missing(launch, tmp_path):
    assert "needs Python 3.11" in launch("test", status=2).stderr
    assert "There is no module" in launch("--with", "atom", "demo", status=2).stderr
    script(tmp_path / "old/bin/javac", "")
    script(tmp_path / "old/release", 'JAVA_VERSION="17.0.1"')
    assert "needs JDK 25" in launch("demo", status=2, MUSKOX_JAVA_HOME=str(tmp_path / "old")).stderr


def test_brings_its_own_jdk_and_checks_it(launch, checkout, tmp_path, java_home):
    finder, pins = checkout / "launcher/jdk.sh", checkout / "launcher/jdks.txt"
    finder.write_text(re.sub(r" /(usr|opt)/", " /nowhere/", finder.read_text()))
    name = pins.read_text().splitlines()[1].split()[1]
    script(tmp_path / name / "bin/java", f'#!/bin/sh\nexec "{java_home}/bin/java" "$@"')
    script(tmp_path / name / "bin/javac", "")
    script(tmp_path / name / "release", 'JAVA_VERSION="25.0.4.1"')
    env = {"MUSKOX_JAVA_HOME": "", "JAVA_HOME": "", "HOME": str(tmp_path), "MUSKOX_CACHE": str(tmp_path / "my cache")}
    with served(tmp_path, name) as (url, archive):
        absent = launch("demo", status=2, MUSKOX_JDK_URL=url + ".absent", **env).stderr
        assert "MUSKOX_JDK_URL" in absent and "hunter2" not in absent
        assert "checksum" in launch("demo", status=2, MUSKOX_JDK_URL=url, **env).stderr
        assert os.listdir(tmp_path / "my cache/jdk") == []
        pins.write_text(re.sub(r"\b[0-9a-f]{64}\b", hashlib.sha256(archive).hexdigest(), pins.read_text()))
        (tmp_path / "bin/curl").unlink()
        env["MUSKOX_PYTHON"] = sys.executable
        assert "[demo]" in launch("demo", MUSKOX_JDK_URL=url.replace("jo:hunter2@", ""), **env).stdout
    assert os.listdir(tmp_path / "my cache/jdk") == [name]
    assert launch("demo", MUSKOX_JDK_URL=url, **env).stderr == ""


def test_brings_its_own_maven_and_checks_it(launch, checkout, tmp_path):
    (tmp_path / "bin/mvn").unlink()
    logic = checkout / SOURCES / "MavenBuild.java"
    name = "apache-maven-" + re.search(r'VERSION = "(.*)"', logic.read_text())[1]
    script(tmp_path / name / "bin/mvn", FAKE_MAVEN)
    with served(tmp_path, name) as (url, archive):
        assert "checksum" in launch("demo", status=2, MUSKOX_MAVEN_URL=url).stderr
        logic.write_text(re.sub(r"[0-9a-f]{128}", hashlib.sha512(archive).hexdigest(), logic.read_text()))
        (tmp_path / "bin/curl").unlink()
        assert "[demo]" in launch("demo", MUSKOX_MAVEN_URL=url).stdout


def test_the_kernels_spec_holds_the_path_as_text(launch, checkout, tmp_path):
    script(checkout / "launcher/jjava.jar", "")
    launch("install-kernel", "--prefix", "here")
    spec = json.loads((tmp_path / "here/share/jupyter/kernels/muskox/kernel.json").read_text())
    assert spec["argv"][:2] == [str(checkout / "muskox"), "kernel"]


def test_a_commands_help_is_its_own(muskox):
    assert "install-kernel" in muskox("--help").stdout
    assert "install-kernel" not in muskox("pipeline", "run", "--help").stdout
