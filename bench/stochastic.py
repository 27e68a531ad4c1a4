"""Stochastic programs beside published values, HiGHS and mpi-sppy. Prints a Markdown table.

Each program runs as one process, and times are seconds of the processor.
"""

import argparse
import csv
import json
import math
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import equivalent
import timing

FOLDER = Path(os.environ.get("WALRAS_DATA", "."), "smps")
SAMPLED = ["20term", "ssn", "storm"]
SAMPLE = 1000
# The weight of the proximal term in progressive hedging.
RHO = {"farmer": 1, "sslp_5_25_50": 10, "sslp_5_25_100": 10}


def ours(arguments: argparse.Namespace, *words: object) -> tuple[float, Any]:
    runs = [timing.walras(["stochastic", *words], 0) for _ in range(arguments.repeats)]
    return statistics.median_low(r.processor_seconds for r in runs), json.loads(runs[0].output)


def peer(script: str, *words: object) -> Any:
    """Its start, and the building of its model, are not held against it."""
    output = timing.run([sys.executable, Path(__file__).with_name(script), *words]).output
    return json.loads(output.splitlines()[-1])


def optima(arguments: argparse.Namespace) -> None:
    """Bounds and objectives are shown as their distance from the published value, over its size."""
    with open(FOLDER / "optima.tsv", newline="") as file:
        known = {row["instance"]: row["value"] for row in csv.DictReader(file, delimiter="\t")}
    timing.print_header("Instance", "Scenarios", "Status", "Bound", "Objective", "Seconds", "MB")
    for name in arguments.names or [name for name in known if known[name] and name not in SAMPLED]:
        seconds, found = ours(arguments, FOLDER / f"{name}.cor")
        value = float(known[name])
        apart = [
            f"{(found[key] - value) / abs(value):+.0e}" for key in ("lower_bound", "objective")
        ]
        cost = f"{seconds:.2f}", round(found["peak_memory_mb"])
        timing.print_row(name, f"{found['scenarios']:,}", found["status"], *apart, *cost)


def intervals(arguments: argparse.Namespace) -> None:
    timing.print_header("Instance", "Lower estimate", "Upper estimate", "Seconds")
    for name in arguments.names or SAMPLED:
        seconds, found = ours(arguments, FOLDER / f"{name}.cor", "--sample", SAMPLE)
        keys = "lower_estimate", "upper_estimate"
        cells = [f"{found[key]:,.2f} ± {found[key + '_error']:,.2f}" for key in keys]
        timing.print_row(name, *cells, f"{seconds:.1f}")


def race_highs(arguments: argparse.Namespace, core: Path) -> None:
    seconds, found = ours(arguments, core)
    times = []
    for solver in arguments.solvers:
        theirs = peer("equivalent.py", core, "--solver", solver, "--time-limit", arguments.patience)
        stopped = theirs["objective"] is None
        if not stopped and not math.isclose(theirs["objective"], found["objective"], rel_tol=1e-5):
            raise SystemExit(f"{core.stem}: the objectives differ")
        times.append((theirs["seconds"], "over " if stopped else ""))
    cells, (best, over) = [f"{over}{own:.0f}" for own, over in times], min(times)
    ratio = f"{over}{int(best / seconds)}"
    timing.print_row(core.stem, found["iterations"], f"{seconds:.2f}", *cells, ratio)


def highs(arguments: argparse.Namespace) -> None:
    timing.print_header("Instance", "Iterations", "Walras", *arguments.solvers, "Ratio")
    for name in arguments.names or ["stormG2_1000", "pltexpA6_6", "20term", "ssn"]:
        with tempfile.TemporaryDirectory() as folder:
            core = FOLDER / f"{name}.cor"
            sampled = name in SAMPLED
            race_highs(
                arguments, equivalent.write_sample(core, SAMPLE, Path(folder)) if sampled else core
            )


def hedging(arguments: argparse.Namespace) -> None:
    timing.print_header("Instance", "Optimum", "Walras", "mpi-sppy", "Its objective", "Its bound")
    for name in arguments.names or RHO:
        core = FOLDER / f"{name}.cor"
        seconds, found = ours(arguments, core)
        theirs = peer("hedging.py", core, "--rho", RHO[name], "--time-limit", arguments.patience)
        timing.print_row(
            name,
            f"{found['objective']:,.2f}",
            f"{seconds:.2f}",
            f"{'over ' if theirs['spread'] > 1e-4 else ''}{theirs['seconds']:.1f}",
            *(f"{theirs[key]:,.2f}" for key in ("objective", "lower_bound")),
        )


def scaling(arguments: argparse.Namespace) -> None:
    sizes = {"storm": 1000, "20term": 1000, "ssn": 1000, "lands_1e6": 100000}
    timing.print_header("Instance", "Scenarios", "Seconds", "With ten times as many", "Ratio")
    for name in arguments.names or sizes:
        few, many = (
            ours(arguments, FOLDER / f"{name}.cor", "--sample", size, "--batches", 0)[0]
            for size in (sizes[name], 10 * sizes[name])
        )
        timing.print_row(name, f"{sizes[name]:,}", f"{few:.2f}", f"{many:.2f}", f"{many / few:.1f}")


def main() -> None:
    tables = {table.__name__: table for table in (optima, intervals, highs, hedging, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("names", nargs="*", help="only these instances")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--patience", type=float, default=600, help="seconds for each peer")
    parser.add_argument("--solvers", nargs="+", default=["simplex", "ipm"], help="of HiGHS")
    arguments = parser.parse_args()
    tables[arguments.table](arguments)


if __name__ == "__main__":
    main()
