"""The public API is what .ci/api.txt lists, and packages depend on each other one way only."""

import graphlib
import re
from collections import defaultdict

from conftest import ROOT


def test_no_public_name_goes_and_none_comes_unlisted(muskox):
    listed = set((ROOT / ".ci/api.txt").read_text().splitlines())
    found = set(muskox("--with", "atoms", "--with", "spark", "run", ROOT / "scripts/ListApi.java").stdout.splitlines())
    assert sorted(listed - found) == [], "Programs written against a release need these. Put them back."
    known_types = {line.split()[0] for line in listed}
    assert [line for line in found - listed if line.endswith(" abstract") and line.split()[0] in known_types] == [], (
        "Users' classes do not implement these. Give them a default."
    )
    assert sorted(found - listed) == [], "If these are meant as promises, list them: see scripts/ListApi.java."
    assert [line for line in found if ".internal." in line] == []


def test_packages_have_no_cycles():
    uses = defaultdict(set)
    for file in ROOT.glob("toolkit/*/src/main/java/**/*.java"):
        text = file.read_text()
        package = re.search(r"^package ([\w.]+);", text, re.MULTILINE)[1]
        uses[package] |= set(re.findall(r"\b(dev\.muskox(?:\.[a-z]+)*)\.[A-Z]", text)) - {package}
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) == len(uses) > 30
