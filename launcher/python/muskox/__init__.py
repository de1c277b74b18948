"""Starts Muskox, a Java toolkit, from the Python environment that it was installed into."""

import os
import subprocess
import sys
from pathlib import Path

HOME = Path(__file__).with_name("home")


def environment() -> dict[str, str]:
    """Prefers this environment's Python, and conda's JDK in it, also when it is not activated."""
    variables = {"MUSKOX_PYTHON": sys.executable, **os.environ}
    for jdk in (Path(sys.prefix, "lib/jvm"), Path(sys.prefix, "Library/lib/jvm")):
        if jdk.is_dir():
            variables["JAVA_HOME"] = str(jdk)
    return variables


def main() -> int:
    if os.name != "nt":
        os.execve("/bin/sh", ["sh", str(HOME / "bin/muskox"), *sys.argv[1:]], environment())
    # The arguments go straight to Java, since cmd would take some of their characters for commands.
    found = subprocess.run([HOME / "launcher/jdk.cmd"], env=environment(), stdout=subprocess.PIPE, encoding="oem")
    java = [Path(found.stdout.strip(), "bin/java.exe"), f"-Dmuskox.root={HOME}", "-jar", HOME / "launcher/launcher.jar"]
    return found.returncode or subprocess.call([*map(str, java), *sys.argv[1:]], env=environment())
