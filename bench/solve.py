"""`walras solve` beside HiGHS, on any MPS or LP files.

    python bench/solve.py z21h720.lp z3h8784.lp                  # needs highspy-extras for HiPO
    python bench/solve.py --ranks 0 --peers ipx netlib/*.mps.gz

Walras is timed as a whole process, with its launcher and with writing its tables. HiGHS is timed
from reading to the end of its solve, on two threads and without crossover. Its methods run in
turn, and each is stopped once it has taken as long as the best so far. The last column is the
relative distance between the objectives; that of Walras has passed `verify`.
"""

import argparse
import json
import math
import statistics
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import highspy
from timing import PROGRAM, median, print_header, print_row, run

GAP = 1e-6
SLOW_PEER = 5  # seconds, above which a model counts for the mean of the ratios
SHIFTS = [0.1, 1, 10]


@dataclass(frozen=True)
class Answer:
    method: str
    seconds: float
    objective: float


def by_highs(model: Path, method: str, patience: float) -> Answer | None:
    highspy.Highs.resetGlobalScheduler(True)
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    options: dict[str, str | bool | int | float] = {
        "output_flag": False,
        "solver": method,
        "threads": 2,
        "run_crossover": "off",
        "ipm_optimality_tolerance": GAP,
        "time_limit": float(patience),
    }
    for name, value in options.items():
        if solver.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refuses {name} = {value}")
    start = time.perf_counter()
    solver.readModel(str(model))
    solver.run()
    seconds = time.perf_counter() - start
    # "Unknown" is a run that converged, but missed HiGHS's own tolerances after postsolve.
    if solver.modelStatusToString(solver.getModelStatus()) not in ("Optimal", "Unknown"):
        return None
    return Answer(method, seconds, solver.getInfo().objective_function_value)


def by_walras(model: Path, ranks: int, repeats: int) -> tuple[float, dict[str, float]]:
    launcher = ["mpirun", "-np", ranks] if ranks else []
    with tempfile.TemporaryDirectory() as out:
        words = [*launcher, PROGRAM, "solve", model, "--json", "--quiet", "--out", out]
        middle = median([run(words) for _ in range(repeats)])
        run([PROGRAM, "verify", out])
    return middle.seconds, json.loads(middle.output)


def best_of_highs(model: Path, methods: list[str], patience: float) -> Answer | None:
    best = None
    for method in methods:
        found = by_highs(model, method, best.seconds if best else patience)
        if found and (not best or found.seconds < best.seconds):
            best = found
    return best


def shifted_mean(seconds: list[float], shift: float) -> float:
    return statistics.geometric_mean(each + shift for each in seconds) - shift


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--ranks", type=int, default=2, help="0 for no launcher")
    parser.add_argument("--peers", nargs="+", default=["hipo", "ipx", "simplex"])
    parser.add_argument("--patience", type=float, default=1200, help="seconds for HiGHS")
    parser.add_argument("--repeats", type=int, default=3, help="of Walras; the median counts")
    given = parser.parse_args()
    print_header("Model", "Iterations", "MB", "Walras, s", "HiGHS, s", "By", "Ratio", "Apart")
    pairs = []
    for model in given.models:
        seconds, summary = by_walras(model, given.ranks, given.repeats)
        peer = best_of_highs(model, given.peers, given.patience)
        own = [model.name.split(".")[0], summary["iterations"], round(summary["peak_memory_mb"])]
        if peer:
            pairs.append((seconds, peer.seconds))
            apart = abs(peer.objective - summary["objective"]) / max(1, abs(peer.objective))
            ratio = f"{peer.seconds / seconds:.1f}"
            print_row(
                *own, f"{seconds:.2f}", f"{peer.seconds:.2f}", peer.method, ratio, f"{apart:.0e}"
            )
        else:
            print_row(*own, f"{seconds:.2f}", "no answer", "", "", "")
    ratios = [theirs / ours for ours, theirs in pairs if theirs > SLOW_PEER]
    mean = statistics.geometric_mean(ratios) if ratios else math.nan
    print(f"\nGeometric mean of the {len(ratios)} ratios where HiGHS takes over 5 s: {mean:.1f}")
    for shift in SHIFTS if pairs else []:
        ours, theirs = (shifted_mean(list(side), shift) for side in zip(*pairs, strict=True))
        print(f"Mean seconds, shifted by {shift}: Walras {ours:.3f}, HiGHS {theirs:.3f}")


if __name__ == "__main__":
    main()
