"""Changes and solves a small model of each family again and again, and measures the memory.

PYTHONPATH=build/python python bench/repeated.py [--solves 1000] [FAMILY ...]
"""

import argparse
import importlib
import itertools
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

# Takes the number of a turn and options, changes the model for that turn, and solves it.
Solve = Callable[..., Any]


def changing(model: Any, inputs: Callable[[np.random.Generator], dict[str, Any]]) -> Solve:
    def solve(turn: int, **options: object) -> Any:
        model.update(**inputs(np.random.default_rng(turn)))
        return model.solve(**options)

    return solve


def network() -> dict[str, Any]:
    tails, heads = np.array(list(itertools.permutations(range(6), 2))).T
    times = np.random.default_rng(0).uniform(1, 9, len(tails))
    return {"from": tails, "to": heads, "capacity": 4, "cost": times, "free_flow_time": times}


def traffic(walras: Any) -> Solve:
    roads = walras.TrafficModel(network(), range(6))

    def solve(turn: int, **options: object) -> Any:
        trips = np.random.default_rng(turn).uniform(-2, 8, (6, 6)).clip(0)
        result = roads.assign(trips, **options)
        roads.skims()
        return result

    return solve


def flow(walras: Any) -> Solve:
    pairs = {"from": [0, 1, 2], "to": [5, 4, 3], "volume": 1}
    model = walras.FlowModel(network(), pairs)
    return changing(model, lambda rng: {"commodities": pairs | {"volume": rng.uniform(5, 8, 3)}})


def cutstock(walras: Any) -> Solve:
    model = walras.CutstockModel([45, 36, 31, 14], stock=100)
    return changing(model, lambda rng: {"demand": rng.integers(1, 50, 4)})


def gap(walras: Any) -> Solve:
    use = np.random.default_rng(0).integers(1, 9, (3, 8))
    model = walras.GapModel(use, use, 14)
    return changing(model, lambda rng: {"cost": rng.integers(1, 20, (3, 8))})


def pmedian(walras: Any) -> Solve:
    model = walras.PMedianModel(np.random.default_rng(0).uniform(0, 9, (15, 2)), p=3)
    return changing(model, lambda rng: {"weights": rng.uniform(1, 2, 15)})


def tour(walras: Any) -> Solve:
    return changing(walras.TourModel(np.eye(3, 2)), lambda rng: {"points": rng.random((8, 2))})


def svm(walras: Any) -> Solve:
    samples = np.random.default_rng(0).normal(size=(30, 3))
    model = walras.SvmModel(samples, samples[:, 0] > 0)
    return changing(model, lambda rng: {"labels": samples[:, 0] > rng.normal(size=30)})


def stochastic(walras: Any) -> Solve:
    model = walras.StochasticModel([1, 2], [[1, 1]], 0, second_stage=[0, 1], sides={0: [1, 2]})
    return changing(model, lambda rng: {"sides": {0: rng.uniform(1, 9, 11)}})


def climate(walras: Any) -> Solve:
    tables = {}
    for name in "regions", "paths", "periods", "physics":
        lines = (Path(__file__).parents[1] / f"configs/dice/{name}.csv").read_text().splitlines()
        rows = [line for line in lines if not line.startswith("#")]
        read = np.genfromtxt(rows, delimiter=",", names=True, dtype=None, ndmin=1)
        tables[name] = read if name == "physics" else read[:20]
    physics = dict(tables["physics"].tolist())
    model = walras.ClimateModel(**tables)
    return changing(model, lambda rng: {"physics": physics | {"sensitivity": rng.uniform(2, 4)}})


BUILDERS = traffic, flow, cutstock, gap, pmedian, tour, svm, stochastic, climate
MODELS = {build.__name__: build for build in BUILDERS}


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(MODELS))
    parser.add_argument("--solves", type=int, default=1000)
    arguments = parser.parse_args()
    print("| Family | Processor ms a solve | MB after a tenth | MB at the end |\n|---|---|---|---|")
    for family in arguments.families:
        solve = MODELS[family](importlib.import_module("walras"))
        start, early = time.process_time(), 0.0
        for turn in range(arguments.solves):
            assert solve(turn).objective is not None
            early = resident_megabytes() if turn == arguments.solves // 10 else early
        each = 1000 * (time.process_time() - start) / arguments.solves
        print(f"| {family} | {each:.1f} | {early:.1f} | {resident_megabytes():.1f} |", flush=True)


if __name__ == "__main__":
    main()
