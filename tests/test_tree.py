"""The tree itself: which way includes point, and what the manual shows."""

import re
import shlex
from collections import Counter

import pytest
from harness import TOP, slow, walras
from modules import call_graph, cycle_in, graphs_by_folder, include_graph

# For these folders, what each part may use of the others. No folder at all may have a cycle.
LAYERS = {
    "": {
        "common": "",
        "formats": "common",
        "workers": "common",
        "master": "common workers",
        "include": "common",
        "library": "include common formats workers master problems runner",
        "problems": "common formats workers master",
        "runner": "common master problems",
        "cli": "common master problems runner",
    },
    "common": {
        "base": "walras",
        "data": "base",
        "io": "base data",
        "contract": "base data",
        "comm": "base data contract",
    },
    "workers": {"oracles": "dispatch solvers", "saddle": "solvers oracles", "barrier": "solvers"},
    "master": {
        "driver": "centre",
        "cuts": "centre driver",
        "dual": "centre cuts driver",
        "cutting_plane": "centre cuts driver dual",
        "methods": "centre cuts cutting_plane driver dual",
        "master": "driver methods",
        "options": "driver master methods",
    },
    "problems": {
        "search": "family",
        "places": "family",
        "linear_support": "family search",
        **dict.fromkeys(["traffic", "flow", "climate", "svm"], "family"),
        **dict.fromkeys(["cutstock", "gap", "pmedian", "tour"], "family places search"),
        **dict.fromkeys(["blocks", "stochastic", "convex"], "family linear_support search"),
        "solve": "blocks convex family linear_support search",
        "couple": "convex family linear_support search",
    },
}
PAGES = [TOP / "README.md", *sorted((TOP / "docs").glob("*.md"))]
COMMAND = re.compile(r"^    (?:mpirun -np (\d+) )?build/walras (.*)$", re.MULTILINE)


@pytest.fixture(params=[include_graph, call_graph], ids=["includes", "calls"], scope="module")
def folders(request):
    found = graphs_by_folder(request.param(LAYERS[""]))
    assert "master/centre" in found
    return found


def test_each_layer_uses_only_those_below_it(folders):
    beyond = {
        f"{folder}/{part}": used - set(LAYERS[folder].get(part, "").split())
        for folder in LAYERS
        for part, used in folders[folder].items()
    }
    assert {part: used for part, used in beyond.items() if used} == {}


def test_no_folder_has_a_cycle(folders):
    assert {folder: cycle for folder, graph in folders.items() if (cycle := cycle_in(graph))} == {}


def test_no_two_headers_share_a_guard():
    headers = [path for layer in LAYERS[""] for path in (TOP / layer).rglob("*.h")]
    guards = Counter(g for h in headers for g in re.findall(r"#ifndef (\w+_H)\n", h.read_text()))
    assert [guard for guard, count in guards.items() if count > 1] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_that_a_page_names_exist(page):
    named = re.findall(rf"`((?:{'|'.join(LAYERS[''])}|tests|bench)/[\w/.]*)`", page.read_text())
    assert [name for name in named if not (TOP / name).exists()] == []


def test_only_the_communicator_calls_mpi():
    sources = [path for layer in LAYERS[""] for path in (TOP / layer).rglob("*.c")]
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
