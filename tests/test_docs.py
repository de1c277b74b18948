"""Every example in the README and the docs runs, on the generated sample."""

import json
import re
import shlex

import numpy as np
import pytest
import zarr
from conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def commands(page):
    lines = [line for block in examples(page, "sh") for line in block.replace("\\\n", " ").splitlines()]
    # The other commands have tests of their own.
    return [
        shlex.split(line, comments=True)[1:] for line in lines if re.match(r"\./muskox \w+ (entsoe_data|europe )", line)
    ]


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
def test_java_examples_run(muskox, sample, europe, training_sets, tmp_path, page):
    blocks = examples(page, "java")
    if page.stem in ("fetching", "cmip6", "tomorrow"):
        # These would call live services, so they are only compiled.
        blocks = ["Runnable examples = () -> {", *blocks, "};"]
    (tmp_path / "page.jsh").write_text("\n".join([*blocks, 'IO.println("the end");']))
    assert muskox("run", "page.jsh").stdout.endswith("the end\n")


@pytest.mark.parametrize("arguments", [command for page in PAGES for command in commands(page)], ids=" ".join)
def test_commands_run(muskox, sample, europe, tmp_path, arguments):
    before = set(tmp_path.iterdir())
    assert muskox(*arguments).stdout or set(tmp_path.iterdir()) != before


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
    links = re.findall(r"]\((?!http)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []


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
