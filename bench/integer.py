"""The integer problems: their bounds beside HiGHS, and their solutions. Prints Markdown tables."""

import argparse
import csv
import json
import os
from collections.abc import Sequence
from pathlib import Path

import highs_bounds
import timing
from highs_bounds import Bound

PACKINGS_PER_CALL = (1, 10, 50)


def compare(name: str, words: Sequence[object], tries: Sequence[Bound]) -> None:
    """The baseline counts with its best setting."""
    ours = timing.median([timing.walras([*words, "--bound-only"], 0) for _ in range(5)])
    summary = json.loads(ours.output)
    bound, seconds = summary["relaxation"], summary["seconds"]
    solving = seconds["total"] - seconds["read"]
    if not all(b.lower * (1 - 1e-6) <= bound <= b.upper * (1 + 1e-7) for b in tries):
        raise SystemExit(f"{name}: the bounds differ")
    theirs = min(tries, key=lambda b: (not b.converged, b.seconds))
    over = "" if theirs.converged else "over "
    timing.print_row(
        name,
        f"{bound:.9g}",
        summary["iterations"],
        f"{solving:.3f}",
        f"{over}{theirs.seconds:.2f}",
        f"{over}{theirs.seconds / solving:.1f}",
        f"{ours.seconds:.3f}",
    )


def compare_cutting(path: Path, patience: float) -> None:
    tries = [highs_bounds.cutting_stock(path, each, patience) for each in PACKINGS_PER_CALL]
    compare(path.stem, ["cutstock", path], tries)


def compare_all(data: Path, patience: float) -> None:
    for name in "HARD0", "Falkenauer_t501_00":
        compare_cutting(data / f"cutting-stock/csp/{name}.txt", patience)
    for name in "e40400", "d201600":
        path = data / f"gap/{name}.txt"
        tries = [highs_bounds.assignment(path, each, patience) for each in PACKINGS_PER_CALL[:2]]
        compare(name, ["gap", path], tries)
    for name, p in ("pmed/pmed40.txt", 90), ("tsplib/rl1304.tsp", 10), ("tsplib/rl1304.tsp", 500):
        path = data / name
        tries = [highs_bounds.medians(path, p, each, patience) for each in ("simplex", "ipm")]
        compare(f"{path.stem}, p = {p}", ["pmedian", path, "-p", p, "--distance", "floor"], tries)


def solve_all(command: str, folder: Path, pattern: str, ranks: int) -> None:
    timing.print_header("Instance", "Published", "Lower bound", "Solution", "Above, %", "Seconds")
    with open(folder / "optima.tsv", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            ours = timing.walras([command, folder / pattern.format(row["instance"])], ranks)
            summary, best = json.loads(ours.output), float(row["value"])
            cells = [f"{x:.10g}" for x in (best, summary["lower_bound"], summary["objective"])]
            above = 100 * (summary["objective"] / best - 1)
            timing.print_row(row["instance"], *cells, f"{above:.3f}", f"{ours.seconds:.2f}")


def main() -> None:
    files = {
        "cutstock": ("cutting-stock", "csp/{}.txt"),
        "gap": ("gap", "{}.txt"),
        "pmedian": ("pmed", "{}.txt"),
        "tour": ("tsplib", "{}.tsp"),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["bounds", "cutting-bounds", *files])
    parser.add_argument("--data", type=Path, default=os.environ.get("WALRAS_DATA"))
    parser.add_argument("--ranks", type=int, default=0, help="for solutions; 0 for no launcher")
    parser.add_argument("--patience", type=float, default=30, help="seconds for the baseline")
    arguments = parser.parse_args()
    if arguments.data is None:
        parser.error("give --data, or set WALRAS_DATA")

    if arguments.table in files:
        folder, pattern = files[arguments.table]
        solve_all(arguments.table, arguments.data / folder, pattern, arguments.ranks)
        return
    times = "Walras, s", "HiGHS, s", "Times faster", "Walras's whole process, s"
    timing.print_header("Instance", "Bound", "Iterations", *times)
    if arguments.table == "bounds":
        compare_all(arguments.data, arguments.patience)
    else:
        for path in sorted(arguments.data.glob("cutting-stock/csp/*.txt")):
            compare_cutting(path, arguments.patience)


if __name__ == "__main__":
    main()
