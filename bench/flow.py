"""Multicommodity flow beside column generation on HiGHS. Prints Markdown tables."""

import argparse
import json
import os
import sys
from pathlib import Path

import timing

COMPARED = ["grid/grid13", "grid/grid15", "planar/planar1000"]
ALONE = [
    ("planar/planar2500", "linear"),
    ("planar/planar2500", "kleinrock"),
    ("planar/planar2500", "bpr"),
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("WALRAS_DATA"))
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=3, help="of Walras; the baseline runs once")
    parser.add_argument("--patience", type=float, default=100, help="seconds for the baseline")
    parser.add_argument("--only", choices=["compared", "alone"])
    arguments = parser.parse_args()
    if arguments.data is None:
        parser.error("give --data, or set WALRAS_DATA")

    columns = ["Iterations", "Newton steps", "Walras, s", "Walras, MB"]
    if arguments.only != "alone":
        timing.print_header("Instance", *columns, "HiGHS, s", "Its gap", "Times faster")
        for name in COMPARED:
            compare(arguments.data / name, arguments.ranks, arguments.repeats, arguments.patience)
    if arguments.only != "compared":
        timing.print_header("Instance", "Cost", *columns)
        for name, cost in ALONE:
            _, cells = measure(arguments.data / name, cost, arguments.ranks, 1)
            timing.print_row(Path(name).name, cost, *cells)


if __name__ == "__main__":
    main()
