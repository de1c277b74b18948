"""The public API is what .ci/api.txt lists, and packages depend on each other one way only."""

import graphlib
import re
from collections import defaultdict

from conftest import ROOT


def test_no_public_name_goes_and_none_comes_unlisted(muskox):
    listed = set((ROOT / ".ci/api.txt").read_text().splitlines())
    found = set(muskox("--with", "atoms,bench,spark", "run", ROOT / "scripts/ListApi.java").stdout.splitlines())
    assert sorted(listed - found) == [], "Programs written against a release need these. Put them back."
    known_types = {line.split()[0] for line in listed}
    assert [line for line in found - listed if line.endswith(" abstract") and line.split()[0] in known_types] == [], (
        "Users' classes do not implement these. Give them a default."
    )
    assert sorted(found - listed) == [], "If these are meant as promises, list them: see scripts/ListApi.java."
    assert [line for line in found if ".internal." in line] == []


def module(package):
    name = [*package.split("."), "internal"][2]
    return "notebook" if name == "internal" else name


def test_packages_have_no_cycles():
    """A module's top package may call its own internals while they use its value types."""
    uses, modules = defaultdict(set), defaultdict(set)
    for file in ROOT.glob("toolkit/*/src/main/java/**/*.java"):
        text = file.read_text()
        package = re.search(r"^package ([\w.]+);", text, re.MULTILINE)[1]
        used = set(re.findall(r"\b(dev\.muskox(?:\.[a-z]+)*)\.[A-Z]", text)) - {package}
        uses[package] |= {other for other in used if not other.startswith(f"{package}.internal.")}
        modules[module(package)] |= set(map(module, used)) - {module(package)}
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) == len(uses) > 30
    assert len(list(graphlib.TopologicalSorter(modules).static_order())) > 10


def test_every_package_says_what_it_is_for():
    folders = {file.parent for file in ROOT.glob("toolkit/*/src/main/java/**/*.java")}
    assert len(folders) > 30
    assert [folder for folder in folders if not (folder / "package-info.java").exists()] == []
