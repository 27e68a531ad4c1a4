"""The built-in problems, each as one call.

On files, a call runs the walras command and returns a Run. On arrays, it solves the family's model
in this process, and returns that model's result.
"""

import csv
import importlib
import json
import os
import subprocess
import tempfile
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.classifier import SvmModel
from walras.economies import ClimateModel
from walras.errors import InputError, error_of
from walras.model import option_text
from walras.multiflow import FlowModel
from walras.native import PROGRAM
from walras.packing import CutstockModel, GapModel
from walras.places import PMedianModel, TourModel
from walras.ranks import fresh_environment
from walras.roads import TrafficModel
from walras.two_stages import StochasticModel

File = str | os.PathLike[str]
Table = dict[str, NDArray[Any]]

FAILURES = {1: "system_error", 2: "bad_input", 3: "infeasible"}
TEXT_COLUMNS = {"name", "pieces", "column", "row", "block", "good", "relation"}
TEXT_COLUMNS |= {"model", "scenario", "region", "variable", "unit"}
TEXT_COLUMNS |= {"class", "scheme", "status", "selection"}
ID_COLUMNS = {"from", "via", "to", "origin", "destination", "link_id", "ib_link_id", "ob_link_id"}
WHOLE_COLUMNS = {"iteration", "commodity", "rolls", "job", "agent", "place", "median"}


@dataclass(frozen=True)
class Run:
    """`tables` has each result file as columns: run.tables["link_flows"]["flow"].

    Without `out`, `matrices` has what the OMX files held: run.matrices["skims"]["time"], and the
    rows' ids under "zones".
    """

    summary: dict[str, Any]
    tables: dict[str, Table]
    matrices: dict[str, Table] = field(default_factory=dict)


def ids(cells: list[str]) -> NDArray[Any]:
    return np.array(cells, dtype=np.int64 if all(cell.isdecimal() for cell in cells) else str)


def column(name: str, cells: list[str]) -> NDArray[Any]:
    if name == "links":
        paths = (cell.split(";") if ";" in cell else cell.split() for cell in cells)
        return np.fromiter(map(ids, paths), dtype=object)
    if name in ID_COLUMNS:
        return ids(cells)
    if name.lower() in TEXT_COLUMNS:
        return np.array(cells, dtype=str)
    if name in WHOLE_COLUMNS:
        return np.array(cells, dtype=np.int64)
    return np.array([cell or "nan" for cell in cells], dtype=float)


def read_tables(folder: Path) -> dict[str, Table]:
    tables = {}
    for path in sorted(folder.glob("*.csv")):
        with path.open(newline="") as file:
            names, *rows = csv.reader(file)
        tables[path.stem] = {
            name: column(name, [row[at] for row in rows]) for at, name in enumerate(names)
        }
    if (folder / "model.txt").exists():
        weights = (folder / "model.txt").read_text().split("\nw\n")[1]
        tables["model"] = {"weight": np.array(weights.split(), dtype=float)}
    return tables


def read_matrices(folder: Path) -> dict[str, Table]:
    matrices = {}
    for path in sorted(folder.glob("*.omx")):
        try:
            h5py = importlib.import_module("h5py")
        except ImportError:
            warnings.warn(f"{path.name} is lost: give `out`, or install h5py", stacklevel=4)
            continue
        with h5py.File(path) as file:
            found = {name: matrix[:] for name, matrix in file["data"].items()}
            for lookup in file["lookup"].values():
                found["zones"] = lookup[:] if lookup.dtype.kind in "iu" else lookup.asstr()[:]
        matrices[path.stem] = found
    return matrices


def run(command: str, inputs: list[File | None], ranks: int, options: dict[str, object]) -> Run:
    texts = {name: option_text(value) for name, value in options.items() if value is not None}
    with tempfile.TemporaryDirectory() as scratch:
        options = {"out": scratch, "quiet": "yes", **texts}
        words = [
            *(["mpirun", "-np", str(ranks)] if ranks > 1 else []),
            str(PROGRAM),
            command,
            "--json",
        ]
        words += [f"--{name}={value}" for name, value in options.items()]
        words += ["--", *(os.fspath(file) for file in inputs if file is not None)]
        done = subprocess.run(
            words,
            env=fresh_environment(),
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
        notes = [line[8:] for line in done.stderr.splitlines() if line.startswith("walras: ")]
        if done.returncode in FAILURES or not done.stdout:
            summary = json.loads(done.stdout) if done.returncode == 3 and done.stdout else None
            status = FAILURES.get(done.returncode, "system_error")
            message = notes[-1] if notes else done.stderr
            error = error_of(summary["status"] if summary else status, message, summary)
            error.status = status  # scripts know exit code 3 as "infeasible", whichever it is
            raise error
        for note in notes:
            warnings.warn(note, stacklevel=3)
        tables = read_tables(Path(str(options["out"])))
        return Run(json.loads(done.stdout), tables, read_matrices(Path(scratch)))


def is_file(given: object) -> bool:
    return isinstance(given, str | bytes | os.PathLike)


def taken(options: dict[str, Any], *names: str) -> dict[str, Any]:
    """Removes from the options those keywords that are a model's inputs, and returns them."""
    return {name: options.pop(name) for name in names if name in options}


def traffic(network: Any, trips: Any = None, *, ranks: int = 1, **options: Any) -> Any:
    """With a table of links, it also takes the `zones` and `classes` of a TrafficModel."""
    if is_file(network):
        return run("traffic", [network, trips], ranks, options)
    if "zones" not in options:
        raise InputError("a table of links needs zones=, the node ids of the matrix's rows")
    model = TrafficModel(network, **taken(options, "zones", "through_zones", "classes"))
    return model.assign(trips, ranks=ranks, **options)


def flow(network: Any, demand: Any = None, *, ranks: int = 1, **options: Any) -> Any:
    if is_file(network):
        return run("flow", [network, demand], ranks, options)
    return FlowModel(network, demand).solve(ranks=ranks, **options)


def svm(training: Any, test: Any = None, *, ranks: int = 1, **options: Any) -> Any:
    """With a matrix of samples, the second argument has their labels."""
    if is_file(training):
        return run("svm", [training, test], ranks, options)
    return SvmModel(training, options.pop("labels", test)).solve(ranks=ranks, **options)


def cutstock(orders: Any, *, ranks: int = 1, **options: Any) -> Any:
    """With an array of lengths, it also takes `demand`, `stock` and `cost`."""
    if is_file(orders):
        return run("cutstock", [orders], ranks, options)
    model = CutstockModel(orders, **taken(options, "demand", "stock", "cost"))
    return model.solve(ranks=ranks, **options)


def gap(problem: Any, *, ranks: int = 1, **options: Any) -> Any:
    """With a matrix of costs, it also takes `use` and `capacity`."""
    if is_file(problem):
        return run("gap", [problem], ranks, options)
    return GapModel(problem, **taken(options, "use", "capacity")).solve(ranks=ranks, **options)


def pmedian(places: Any = None, *, ranks: int = 1, **options: Any) -> Any:
    """In place of a file, it takes points or `distances`, and `weights`."""
    if is_file(places):
        return run("pmedian", [places], ranks, options)
    model = PMedianModel(places, **taken(options, "distances", "weights"))
    return model.solve(ranks=ranks, **options)


def tour(places: Any = None, *, ranks: int = 1, **options: Any) -> Any:
    """In place of a file, it takes points or `distances`."""
    if is_file(places):
        return run("tour", [places], ranks, options)
    return TourModel(places, **taken(options, "distances")).solve(ranks=ranks, **options)


def stochastic(core: Any, *, ranks: int = 1, **options: Any) -> Any:
    """With a vector of costs, it also takes the other inputs of a StochasticModel."""
    if is_file(core):
        return run("stochastic", [core], ranks, options)
    solving = taken(options, "comm", "progress")
    return StochasticModel(core, **options).solve(ranks=ranks, **solving)


def solve(model: File, dec: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("solve", [model, dec], ranks, options)


def blocks(model: File, dec: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("blocks", [model, dec], ranks, options)


def convex(model: File, *, ranks: int = 1, **options: object) -> Run:
    return run("convex", [model], ranks, options)


def climate(job: Any, *, ranks: int = 1, **options: Any) -> Any:
    """With a table of regions, it also takes `paths`, `periods`, `physics` and `scenarios`."""
    if is_file(job):
        return run("climate", [job], ranks, options)
    model = ClimateModel(job, **taken(options, "paths", "periods", "physics", "scenarios"))
    return model.solve(ranks=ranks, **options)


def couple(job: File, *, ranks: int = 1, **options: object) -> Run:
    return run("couple", [job], ranks, options)
