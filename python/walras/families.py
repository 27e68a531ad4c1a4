"""The built-in problems, each as one call that runs the walras command."""

import csv
import json
import os
import subprocess
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from walras.errors import error_of
from walras.model import option_text
from walras.native import PROGRAM
from walras.ranks import fresh_environment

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
    """`tables` has each result file as columns: run.tables["link_flows"]["flow"]."""

    summary: dict[str, Any]
    tables: dict[str, Table]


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
        return Run(json.loads(done.stdout), read_tables(Path(str(options["out"]))))


def traffic(network: File, trips: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("traffic", [network, trips], ranks, options)


def flow(network: File, demand: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("flow", [network, demand], ranks, options)


def svm(training: File, test: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("svm", [training, test], ranks, options)


def cutstock(orders: File, *, ranks: int = 1, **options: object) -> Run:
    return run("cutstock", [orders], ranks, options)


def gap(problem: File, *, ranks: int = 1, **options: object) -> Run:
    return run("gap", [problem], ranks, options)


def pmedian(places: File, *, ranks: int = 1, **options: object) -> Run:
    return run("pmedian", [places], ranks, options)


def tour(places: File, *, ranks: int = 1, **options: object) -> Run:
    return run("tour", [places], ranks, options)


def stochastic(core: File, *, ranks: int = 1, **options: object) -> Run:
    return run("stochastic", [core], ranks, options)


def solve(model: File, dec: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("solve", [model, dec], ranks, options)


def blocks(model: File, dec: File | None = None, *, ranks: int = 1, **options: object) -> Run:
    return run("blocks", [model, dec], ranks, options)


def convex(model: File, *, ranks: int = 1, **options: object) -> Run:
    return run("convex", [model], ranks, options)


def climate(job: File, *, ranks: int = 1, **options: object) -> Run:
    return run("climate", [job], ranks, options)


def couple(job: File, *, ranks: int = 1, **options: object) -> Run:
    return run("couple", [job], ranks, options)
