"""The tree itself: which way includes point, and what the manual shows."""

import re
import shlex

import pytest
from harness import TOP, slow, walras

LAYERS = {
    "common": [],
    "workers": ["common"],
    "master": ["common", "workers"],
    "library": ["common", "workers", "master"],
    "problems": ["common", "workers", "master"],
    "cli": ["common", "workers", "master", "problems"],
}
PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]
COMMAND = re.compile(r"^    (?:mpirun -np (\d+) )?build/walras (.*)$", re.MULTILINE)


def test_includes_point_one_way():
    sources = [(layer, path) for layer in LAYERS for path in (TOP / layer).rglob("*.[ch]")]
    included = [
        (str(path.relative_to(TOP)), folder in [layer, *LAYERS[layer]])
        for layer, path in sources
        for folder in re.findall(r'#include "(\w+)/', path.read_text())
    ]
    assert len(included) > len(sources)
    assert [name for name, allowed in included if not allowed] == []


def test_only_the_team_calls_mpi():
    sources = [path for layer in LAYERS for path in (TOP / layer).rglob("*.c")]
    assert [path.name for path in sources if "<mpi.h>" in path.read_text()] == ["team.c"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else []
        slugs = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
        assert not anchor or anchor in slugs


@slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if COMMAND.search(page.read_text())], ids=lambda page: page.name
)
def test_the_commands_of_a_page_run_as_written(tmp_path, page):
    (tmp_path / "configs").symlink_to(TOP / "configs")
    for ranks, words in COMMAND.findall(page.read_text()):
        walras(*shlex.split(words), ranks=int(ranks or 0), cwd=tmp_path)
    assert len(list(tmp_path.iterdir())) > 1
