"""Times a demand model's pass on a TNTP network: assignment from arrays, and all four skims.

PYTHONPATH=build/python python bench/feedback.py DATA/tntp [--city Philadelphia] [--gap 1e-5]
"""

import argparse
import time
from pathlib import Path

import numpy as np
from tntp_arrays import read_city

import walras


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--city", default="Philadelphia")
    parser.add_argument("--gap", type=float, default=1e-5)
    arguments = parser.parse_args()
    links, trips, through_zones = read_city(arguments.folder, arguments.city)
    rng = np.random.default_rng(1)
    by_cell = 1.02 * trips * rng.choice([0.98, 1.02], trips.shape)
    moved = by_cell.copy()
    chosen = rng.random(trips.shape) < 0.02
    moved[chosen] = by_cell.T[chosen]
    passes = {
        "cold, with building the model": trips,
        "the same trips": trips,
        "all trips up by 2%": 1.02 * trips,
        "each cell up or down by 2%": by_cell,
        "2% of the cells take the opposite direction's trips": moved,
    }

    print("| Pass | Iterations | Assignment (s) | Skims (s) | Both (s) | Share of cold |")
    print("|---|---|---|---|---|---|")
    start, cold = time.process_time(), 0.0
    roads = walras.TrafficModel(links, range(1, len(trips) + 1), through_zones)
    for name, matrix in passes.items():
        result = roads.assign(matrix, gap=arguments.gap)
        assigned = time.process_time()
        roads.skims()
        end = time.process_time()
        assert result.status == "optimal"
        cold = cold or end - start
        print(
            f"| {name} | {result.summary['iterations']} | {assigned - start:.2f} "
            f"| {end - assigned:.2f} | {end - start:.2f} | {(end - start) / cold:.0%} |"
        )
        start = time.process_time()


if __name__ == "__main__":
    main()
