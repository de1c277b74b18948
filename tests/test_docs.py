"""Every example in the README and the docs runs, on the generated sample."""

import re
import shlex

import pytest
from conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def examples(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def commands(page):
    lines = [line for block in examples(page, "sh") for line in block.replace("\\\n", " ").splitlines()]
    # The other commands have tests of their own.
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"\./muskox \w+ entsoe_data", line)]


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page, "java")], ids=lambda page: page.stem)
def test_java_examples_run(muskox, sample, tmp_path, page):
    blocks = examples(page, "java")
    if page.stem == "fetching":
        # These would call live services, so they are only compiled.
        blocks = ["Runnable examples = () -> {", *blocks, "};"]
    (tmp_path / "page.jsh").write_text("\n".join([*blocks, 'IO.println("the end");']))
    assert muskox("run", "page.jsh").stdout.endswith("the end\n")


@pytest.mark.parametrize("arguments", [command for page in PAGES for command in commands(page)], ids=" ".join)
def test_commands_run(muskox, sample, tmp_path, arguments):
    before = set(tmp_path.iterdir())
    assert muskox(*arguments).stdout or set(tmp_path.iterdir()) != before


@pytest.mark.parametrize(
    "text", [text for page in PAGES for text in examples(page, "yaml") if "sink:" in text], ids=len
)
def test_job_files_run(muskox, tmp_path, text):
    (tmp_path / "job.yaml").write_text(text)
    modules = ("--with", "spark") if "spark" in text else ()
    assert "48 of 48 indices completed" in muskox(*modules, "pipeline", "run", "job.yaml").stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    links = re.findall(r"]\((?!http)([^)#]+)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
