"""Puts the built toolkit and JJava's kernel into the wheel, so that an installed Muskox needs no build."""

import importlib.metadata
import os
import runpy
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ToolkitHook(BuildHookInterface):  # type: ignore[misc]  # mypy runs without hatchling
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        home = Path(self.scratch.name, "home")
        environment = runpy.run_path(str(Path(__file__).with_name("muskox") / "__init__.py"))["environment"]()
        starter = [Path(self.root, "muskox.cmd")] if os.name == "nt" else ["sh", Path(self.root, "muskox")]
        subprocess.run([*map(str, starter), "lay-out", home], env=environment, check=True)
        (kernel,) = [file for file in importlib.metadata.files("jjava") or [] if file.name == "jjava.jar"]
        shutil.copy(str(kernel.locate()), home / "launcher")
        build_data["force_include"][str(home)] = "muskox/home"
        # The native libraries are this platform's.
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
