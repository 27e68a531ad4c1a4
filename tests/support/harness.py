"""Runs the program as a user would, and reads what it wrote."""

import csv
import json
import os
import resource
import shutil
import subprocess
from pathlib import Path

import pytest
from timing import SIDE_BY_SIDE

TOP = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("WALRAS", str(TOP / "build/walras"))
SANITIZED = bool(os.environ.get("WALRAS_SANITIZED"))
# The quick loop and the sanitized build draw fewer random instances, and skip the large ones.
SHORT = SANITIZED or bool(os.environ.get("WALRAS_QUICK"))
DATA = TOP / "tests/data"
TOWN = [TOP / "configs/town/town_net.tntp", TOP / "configs/town/town_trips.tntp"]
MESH = TOP / "configs/mesh/mesh.txt"

slow = pytest.mark.skipif(SHORT, reason="too large for a short run")


def command(*words, ranks=0):
    """With no ranks, the program runs without a launcher."""
    launcher = ["mpirun", "--oversubscribe", "-np", str(ranks)] if ranks else []
    return [*launcher, PROGRAM, *map(str, words)]


def environment(ranks=0):
    # Open MPI keeps its own memory until the process ends.
    sanitizer = f"exitcode=99:detect_leaks={0 if ranks else 1}"
    return {**os.environ, **SIDE_BY_SIDE, "ASAN_OPTIONS": sanitizer, "UBSAN_OPTIONS": "exitcode=99"}


def walras(*words, ranks=0, expect=0, **more):
    done = subprocess.run(
        command(*words, ranks=ranks),
        env=environment(ranks),
        capture_output=True,
        text=True,
        errors="replace",
        timeout=300,
        **more,
    )
    assert done.returncode == expect, done.stderr
    return done


def with_little_memory():
    """Beyond what the libraries reserve as they load, and far below what any claim would take."""
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_DATA, (400 << 20, 400 << 20))


def solve(*words, **more):
    return json.loads(walras(*words, "--json", "--quiet", **more).stdout)


def refusal(*words, expect=2, **more):
    """The one message of a run that must fail."""
    done = walras(*words, "--quiet", expect=expect, **more)
    messages = [line for line in done.stderr.splitlines() if line.startswith("walras: ")]
    assert len(messages) == 1, done.stderr
    return messages[0]


def table(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def flows(folder):
    return [float(row["flow"]) for row in table(folder / "link_flows.csv")]


def case(name):
    return [DATA / f"cases/{name}_net.tntp", DATA / f"cases/{name}_trips.tntp"]


def public(*parts):
    if "WALRAS_DATA" not in os.environ:
        pytest.skip("needs the public instances: set WALRAS_DATA")
    return Path(os.environ["WALRAS_DATA"], *parts)


def ipopt():
    return shutil.which("ipopt") or pytest.skip("needs ipopt on the PATH")


def instances(folder):
    """All names in the folder's table of known optima. Without it, one that is then skipped."""
    if "WALRAS_DATA" not in os.environ:
        return ["none"]
    with open(public(folder, "optima.tsv"), newline="") as file:
        return [row["instance"] for row in csv.DictReader(file, delimiter="\t")]


def published(folder, instance):
    """The instance's row in the folder's table of known optima."""
    with open(public(folder, "optima.tsv"), newline="") as file:
        return next(r for r in csv.DictReader(file, delimiter="\t") if r["instance"] == instance)


def write_tntp(folder, links, trips, zones, first_through=1):
    """Links are (from, to, capacity, time, B, power); trips map (origin, destination) to volume."""
    nodes = len({end for link in links for end in link[:2]} | {z for pair in trips for z in pair})
    net, demand = folder / "net.tntp", folder / "trips.tntp"
    net.write_text(
        f"<NUMBER OF ZONES> {zones}\n<NUMBER OF NODES> {nodes}\n<FIRST THRU NODE> {first_through}\n"
        f"<NUMBER OF LINKS> {len(links)}\n<END OF METADATA>\n"
        + "".join(f"{a} {b} {c} 1 {t} {k} {p} 0 0 1 ;\n" for a, b, c, t, k, p in links)
    )
    demand.write_text(
        f"<NUMBER OF ZONES> {zones}\n<END OF METADATA>\n"
        + "".join(f"Origin {o}\n{d} : {volume};\n" for (o, d), volume in trips.items())
    )
    return [net, demand]
