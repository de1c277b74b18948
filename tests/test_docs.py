"""Every example in the README and the docs runs on the generated sample, and prints what the page shows after it.

With UPDATE_DOCS=1, an output that differs is written into its page.
"""

import json
import os
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
import zarr
from conftest import LAUNCHER, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
END = "the end of an example"
NUMBER = r"(-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?)"


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def commands(page):
    """Each with its block. The commands on other files would call live services, or have tests of their own."""
    lines = [(line, block) for block in examples(page, "sh") for line in block.replace("\\\n", " ").splitlines()]
    return [
        pytest.param(page, block, arguments, id=" ".join(arguments))
        for line, block in lines
        if re.match(r"\./muskox \w+ (muskox-demo/|europe )", line)
        for arguments in [shlex.split(line, comments=True)[1:]]
    ]


def agree(shown, printed):
    """Fitted numbers differ a little between processors, and with them the padding of tables."""
    ours, theirs = (re.split(NUMBER, re.sub(r"--+", "--", " ".join(line.split()))) for line in (shown, printed))
    return ours[::2] == theirs[::2] and all(
        float(a.replace(",", "")) == pytest.approx(float(b.replace(",", "")), rel=0.02, abs=0.02)
        if "." in a + b
        else a == b
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def matches(shown, printed):
    """A line of three dots stands for any lines."""
    if not shown:
        return not printed
    if shown[0] == "...":
        return any(matches(shown[1:], printed[skipped:]) for skipped in range(len(printed) + 1))
    return bool(printed) and agree(shown[0], printed[0]) and matches(shown[1:], printed[1:])


def check_output(page, block, printed):
    text = page.read_text()
    shown = re.search(re.escape(block) + r"```\n\n```text\n(.*?)^```", text, flags=re.MULTILINE | re.DOTALL)
    lines = [line.rstrip() for line in printed.strip("\n").splitlines()]
    if shown and not matches(shown[1].splitlines(), lines):
        assert os.environ.get("UPDATE_DOCS"), f"{page.name} shows\n{shown[1]}but its example prints\n{printed}"
        page.write_text(text[: shown.start(1)] + "\n".join(lines) + "\n" + text[shown.end(1) :])


def test_outputs_may_differ_only_in_padding_and_last_digits():
    assert matches(["a |  12.50", "...", "day 3"], ["a | 12.6", "b", "day 3"])
    assert not matches(["a | 12.50"], ["a | 13.50"])
    assert not matches(["day 100"], ["day 101"])
    assert not matches(["a"], ["a", "b"])


@pytest.fixture(scope="session")
def demo_folder(private_cache, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    subprocess.run([LAUNCHER, "demo"], cwd=folder, check=True, capture_output=True)
    return folder / "muskox-demo"


@pytest.fixture
def training_sets(tmp_path):
    for year in (2020, 2021):
        attributes = {"name_to_index": {"tp": 2, "2t": 0, "sp": 1}, "frequency": "6h", "resolution": "o1"}
        root = zarr.open_group(tmp_path / f"{year}.zarr", zarr_format=2, attributes=attributes)
        dates = np.arange(f"{year}", f"{year + 1}", 21600, dtype="M8[s]")
        arrays = {
            "dates": dates,
            "data": np.ones((len(dates), 3, 1, 2), "f4"),
            "latitude": [50.0, 60],
            "longitude": [0.0, 9],
        }
        for name, values in {**arrays, **dict.fromkeys(("mean", "stdev", "minimum", "maximum"), (1, 2, year))}.items():
            root.create_array(name, data=np.asarray(values))


def test_the_training_configuration_opens_as_do_names(muskox, training_sets, tmp_path):
    (tmp_path / "config.yaml").write_text(examples(ROOT / "docs/training-sets.md", "yaml")[0])
    info = json.loads(muskox("dataset", "info", "config.yaml", "--json").stdout)
    assert (info["shape"], info["variables"], info["statistics"]["mean"]) == ([547, 2, 1, 2], ["2t", "tp"], [1, 2020])
    (tmp_path / ".ecml-tools").write_text(f"zarr_root: {tmp_path}")
    assert "1,460 dates" in muskox("dataset", "info", "2021", env={"HOME": str(tmp_path)}).stdout


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page, "java")], ids=lambda page: page.stem)
def test_examples_run(muskox, europe, training_sets, tmp_path, page):
    blocks = examples(page, "java")
    if page.stem in ("fetching", "cmip6", "tomorrow"):
        # These would call live services, so they are only compiled.
        blocks = ["\n".join(["Runnable examples = () -> {", *blocks, "};"])]
    # A page's first Python example makes a file for Java, and the others read Java's.
    python = examples(page, "python")

    def run_python(count):
        script = "\n".join(python[:count])
        return subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)

    if python:
        run_python(1)
    (tmp_path / "page.jsh").write_text("".join(f'{block}\nIO.println("{END}");\n' for block in blocks))
    for block, printed in zip(blocks, muskox("run", "page.jsh").stdout.split(END + "\n")[:-1], strict=True):
        check_output(page, block, printed)
    if python:
        check_output(page, python[-1], run_python(len(python)))


@pytest.mark.parametrize(("page", "block", "arguments"), [command for page in PAGES for command in commands(page)])
def test_commands_run(muskox, demo_folder, europe, tmp_path, page, block, arguments):
    (tmp_path / "muskox-demo").symlink_to(demo_folder)
    before = set(tmp_path.iterdir())
    printed = muskox(*arguments).stdout
    assert printed or set(tmp_path.iterdir()) != before
    check_output(page, block, printed)


@pytest.mark.parametrize(
    "text",
    [text for page in PAGES for text in examples(page, "yaml") if "sink:" in text and "aselmdb" not in text],
    ids=len,
)
def test_job_files_run(muskox, tmp_path, text):
    (tmp_path / "job.yaml").write_text(text)
    modules = ("--with", "spark") if "spark" in text else ()
    assert "48 of 48 indices completed" in muskox(*modules, "pipeline", "run", "job.yaml").stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        headings = re.findall(r"^#+ (.*)", target.read_text(), flags=re.MULTILINE) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", line.lower()).replace(" ", "-") for line in headings]


FACADES = [
    path
    for name in ("Muskox", "Models", "Pipelines", "RawWeather", "Plots", "Atoms")
    for path in ROOT.glob(f"toolkit/*/src/main/**/{name}.java")
]
# What the Javadoc's examples take for granted.
GIVEN = """TimeTable market; Latents states; IssuedTable weather; Features data; Result result; ZarrArray array;
Potential argon; Structure salt, crystal; Batch batch, starts; Dynamics dynamics; Sink<Integer> sink;"""


def test_each_one_liner_has_an_example_and_all_javadoc_examples_compile(muskox, tmp_path):
    for path in FACADES:
        text = path.read_text()
        shown = set(re.findall(r"\* }\n +\*/\n +public static \S+ (\w+)\(", text))
        assert shown == set(re.findall(r"public static \S+ (\w+)\(", text))
    sources = "".join(path.read_text() for path in ROOT.glob("toolkit/*/src/main/java/**/*.java"))
    snippets = [
        re.sub(r"(?m)^ +\*", "", code) for code in re.findall(r"(?s)\{@snippet :\n(.*?)\n +\* }\n +\*[/\n]", sources)
    ]
    methods = "".join(
        f"void example{number}() throws Exception {{\n{code}\n}}\n" for number, code in enumerate(snippets)
    )
    (tmp_path / "examples.jsh").write_text(
        f'class Examples {{\n{GIVEN}\n{methods}}}\nnew Examples();\nIO.println("compiled");'
    )
    assert len(snippets) > 100
    assert muskox("--with", "atoms", "run", "examples.jsh").stdout.endswith("compiled\n")
