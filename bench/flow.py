"""Multicommodity flow beside column generation on HiGHS. Prints Markdown tables."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import timing

COMPARED = ["grid/grid13", "grid/grid15", "planar/planar1000"]
RACED = ["planar/planar30", "planar/planar50", "planar/planar80", "grid/grid1", "grid/grid4"]
MASTERS = ["accpm", "kelley", "bundle", "level", "subgradient"]
ALONE = [
    ("planar/planar2500", "linear"),
    ("grid/grid15", "kleinrock"),
    ("grid/grid15", "bpr"),
]


def measure(path: Path, cost: str, ranks: int, repeats: int) -> tuple[timing.Run, list[object]]:
    ours = timing.median(
        [timing.walras(["flow", path, "--cost", cost], ranks) for _ in range(repeats)]
    )
    summary = json.loads(ours.output)
    steps = summary["iterations"], summary["newton_steps"]
    return ours, [*steps, f"{ours.seconds:.2f}", round(summary["peak_memory_mb"])]


def compare(path: Path, ranks: int, repeats: int, patience: float) -> None:
    ours, cells = measure(path, "linear", ranks, repeats)
    script = Path(__file__).with_name("column_generation.py")
    theirs = json.loads(timing.run([sys.executable, script, path, "--time-limit", patience]).output)
    objective = json.loads(ours.output)["objective"]
    if not theirs["lower_bound"] <= objective <= theirs["objective"] * (1 + 2e-6):
        raise SystemExit(f"{path.name}: the objectives differ")
    over = "over " if theirs["gap"] > 1e-6 else ""
    # Python's start and imports are not held against it.
    timing.print_row(
        path.name,
        *cells,
        f"{over}{theirs['seconds']:.0f}",
        f"{theirs['gap']:.0e}",
        f"{over}{theirs['seconds'] / ours.seconds:.0f}",
    )


def race(path: Path) -> None:
    """A master has arrived when its lower bound is within 1e-6 of the optimum."""
    words = [str(timing.PROGRAM), "flow", str(path)]
    optimum = json.loads(timing.run([*words, "--gap", "1e-9", "--json"]).output)["objective"]
    cells = []
    for master in MASTERS:
        progress = subprocess.run(
            [*words, "--master", master], capture_output=True, text=True, check=False
        ).stderr
        rows = [line.split() for line in progress.splitlines() if line.split()[0].isdigit()]
        arrived = [row for row in rows if float(row[1]) >= optimum * (1 - 1e-6)]
        row = arrived[0] if arrived else rows[-1]
        cell = f"{row[0]}, {row[-1]} s"
        cells.append(cell if arrived else f"({cell})")
    timing.print_row(path.name, *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("WALRAS_DATA"))
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3, help="of Walras; the baseline runs once")
    parser.add_argument("--patience", type=float, default=80, help="seconds for the baseline")
    parser.add_argument("--only", choices=["compared", "alone", "masters"])
    arguments = parser.parse_args()
    if arguments.data is None:
        parser.error("give --data, or set WALRAS_DATA")

    columns = ["Iterations", "Newton steps", "Walras, s", "Walras, MB"]
    if arguments.only in (None, "compared"):
        timing.print_header("Instance", *columns, "HiGHS, s", "Its gap", "Times faster")
        for name in COMPARED:
            compare(arguments.data / name, arguments.ranks, arguments.repeats, arguments.patience)
    if arguments.only in (None, "masters"):
        timing.print_header("Instance", *MASTERS)
        for name in RACED:
            race(arguments.data / name)
    if arguments.only in (None, "alone"):
        timing.print_header("Instance", "Cost", *columns)
        for name, cost in ALONE:
            _, cells = measure(arguments.data / name, cost, arguments.ranks, 1)
            timing.print_row(Path(name).name, cost, *cells)


if __name__ == "__main__":
    main()
