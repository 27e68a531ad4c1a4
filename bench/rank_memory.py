"""How much memory the ranks of `walras solve` hold while they iterate, and at their peak.

python bench/rank_memory.py z21h2190.lp --ranks 1 2 8
"""

import argparse
import json
import os
import re
import subprocess
from pathlib import Path

from timing import PROGRAM, SIDE_BY_SIDE, print_header, print_row


def resident_megabytes(process: str) -> float:
    found = re.search(r"VmRSS:\s*(\d+)", Path("/proc", process, "status").read_text())
    return int(found[1]) / 1024 if found else 0


def measure(model: Path, ranks: int) -> tuple[list[float], dict[str, float]]:
    """The ranks are read when the first iteration has been reported. A few more reach the peak."""
    words = ["mpirun", "--oversubscribe", "-np", ranks, PROGRAM, "solve", model, "--json"]
    with subprocess.Popen(
        [*map(str, words), "--max-iterations", "4"],
        env=os.environ | SIDE_BY_SIDE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as launcher:
        assert launcher.stderr
        next(line for line in launcher.stderr if re.match(r"\s*\d+ ", line))
        children = Path(f"/proc/{launcher.pid}/task/{launcher.pid}/children").read_text().split()
        held = [resident_megabytes(child) for child in children]
        return held, json.loads(launcher.communicate()[0])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("model", type=Path)
    parser.add_argument("--ranks", type=int, nargs="+", default=[1, 2, 8])
    given = parser.parse_args()
    print_header("Ranks", "Fullest while iterating, MB", "Its peak", "Sum of all peaks")
    for ranks in given.ranks:
        held, summary = measure(given.model, ranks)
        peaks = [round(summary[key]) for key in ("rank_memory_mb", "peak_memory_mb")]
        print_row(ranks, round(max(held)), *peaks)


if __name__ == "__main__":
    main()
