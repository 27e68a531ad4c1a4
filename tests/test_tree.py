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
# The sibling folders that each may include. One that is not listed may include none.
SIBLINGS = {
    "workers/assignment": ["paths"],
    "workers/multiflow": ["paths"],
    "workers/smooth": ["linear"],
    "workers/scenarios": ["linear"],
    "workers/interior": ["linear", "smooth"],
    "workers/saddle": ["scenarios", "smooth"],
    "problems/models": ["search"],
    "problems/cutstock": ["search"],
    "problems/gap": ["search"],
    "problems/pmedian": ["places", "search"],
    "problems/tour": ["places", "search"],
    "problems/blocks": ["models", "search"],
    "problems/stochastic": ["models", "search"],
    "problems/convex": ["models"],
    "problems/couple": ["convex", "models", "search"],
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


def test_a_folder_includes_only_the_siblings_below_it():
    crossings = set()
    for path in (path for layer in LAYERS for path in (TOP / layer).rglob("*.[ch]")):
        own = path.relative_to(TOP).parent.parts
        for included in re.findall(r'#include "([\w/]+)/', path.read_text()):
            other = included.split("/")
            depth = next((k for k, (a, b) in enumerate(zip(own, other, strict=False)) if a != b), 0)
            if depth:
                crossings.add(("/".join(own[: depth + 1]), other[depth]))
    assert crossings == {(folder, each) for folder, below in SIBLINGS.items() for each in below}


def test_only_the_communicator_calls_mpi():
    sources = [path for layer in LAYERS for path in (TOP / layer).rglob("*.c")]
    assert [path.name for path in sources if "<mpi.h>" in path.read_text()] == ["comm.c"]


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
