"""Runs the real program on a simulated cluster, and prints simulated seconds.

    cmake -B build && cmake --build build --target walras_simulated    # needs libsimgrid-dev
    python bench/simulated.py --ranks 1 2 4 16 -- solve MODEL

SimGrid's SMPI runs all ranks in one process. It times the work between MPI calls on this machine,
and simulates a flat network. ScaLAPACK is left out, so the runs use --newton lapack.
"""

import argparse
import json
import os
import statistics
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import Any

from timing import TOP, print_header, print_row, run

PLATFORM = """<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="flat" prefix="node" suffix="" radical="0-{last}"
           speed="1Gf" bw="12.5GBps" lat="1us"/>
</platform>
"""
# A simulated core is as fast as this machine's. The factors would model TCP over Ethernet.
SETTINGS = [
    "smpi/host-speed:1Gf",
    "smpi/bw-factor:0:1",
    "smpi/lat-factor:0:1",
    "network/crosstraffic:0",
]


def simulate(program: Path, words: list[str], ranks: int) -> dict[str, Any]:
    os.environ |= {"WALRAS_MPI": "yes", "PMI_RANK": "0"}
    with tempfile.TemporaryDirectory() as folder:
        platform, out = Path(folder, "platform.xml"), Path(folder, "out")
        platform.write_text(PLATFORM.format(last=ranks - 1))
        launcher = ["smpirun", "-np", ranks, "-platform", platform]
        settings = [f"--cfg={each}" for each in SETTINGS]
        run([*launcher, *settings, program, *words, "--newton", "lapack", "--quiet", "--out", out])
        summary: dict[str, Any] = json.loads((out / "summary.json").read_text())
        rows = (out / "history.csv").read_text().splitlines()
        at = rows[0].split(",").index("seconds")
        times = [float(row.split(",")[at]) for row in rows[1:]]
        # The median leaves out the iterations that hold the start or a proof.
        summary["per_iteration"] = statistics.median(b - a for a, b in pairwise(times))
        return summary


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--ranks", type=int, nargs="+", default=[1, 2, 4, 8, 16])
    parser.add_argument("--program", type=Path, default=TOP / "build/libwalras_simulated.so")
    parser.add_argument("words", nargs="+", help="the command, after --")
    given = parser.parse_args()
    print_header(
        "Ranks", "Read", "Solve", "Write", "Speed-up of the solve", "Of the median iteration"
    )
    first = None
    for ranks in given.ranks:
        summary = simulate(given.program, given.words, ranks)
        read, write, total = (summary["seconds"][key] for key in ("read", "write", "total"))
        solve, each = total - read - write, summary["per_iteration"]
        first = first or (solve, each)
        seconds = [f"{part:.2f}" for part in (read, solve, write)]
        print_row(ranks, *seconds, f"{first[0] / solve:.1f}", f"{first[1] / each:.1f}")


if __name__ == "__main__":
    main()
