"""Which modules include and call which. A module is x.c with x.h, and is named by its path."""

import re
import subprocess
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from harness import PROGRAM, TOP


def include_graph(layers):
    graph = {}
    for path in (path for layer in layers for path in sorted((TOP / layer).rglob("*.[ch]"))):
        own = str(path.relative_to(TOP).with_suffix(""))
        included = re.findall(r'#include "([\w/]+)\.h"', path.read_text())
        graph.setdefault(own, set()).update(set(included) - {own})
    return graph


def graphs_by_folder(graph):
    """For each folder, what its modules and subfolders include of one another."""
    folders = {}
    for own, included in ((module, each) for module in graph for each in graph[module]):
        a, b = own.split("/"), included.split("/")
        depth = next((k for k, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
        if depth is not None:
            folders.setdefault("/".join(a[:depth]), {}).setdefault(a[depth], set()).add(b[depth])
    return folders


def cycle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def call_graph(layers):
    """Which modules use the functions and tables of which others, from the compiled objects."""
    build = Path(PROGRAM).parent / "CMakeFiles"
    sources = [path.relative_to(TOP) for layer in layers for path in (TOP / layer).rglob("*.c")]
    modules = {
        f"{found}:": str(source.with_suffix(""))
        for source in sources
        for target in ("engine", "commands")
        if (build / (found := f"walras_{target}.dir/{source}.o")).exists()
    }
    words = ["nm", "-AgP", *(name.removesuffix(":") for name in modules)]
    owner, used = {}, {}
    for line in subprocess.check_output(words, text=True, cwd=build).splitlines():
        file, name, kind = line.split()[:3]
        if kind == "U":
            used.setdefault(modules[file], set()).add(name)
        else:
            owner[name] = modules[file]
    return {module: {owner[n] for n in names & owner.keys()} for module, names in used.items()}
