"""What passing a PyPSA network's model to Walras and back adds to the solve.

python bench/hand_over.py NETWORK.nc
"""

import logging
import statistics
import sys
import time

import pypsa

import walras

REPEATS = 3

logging.disable(logging.WARNING)
model = pypsa.Network(sys.argv[1]).optimize.create_model(include_objective_constant=False)
solves, extras = [], []
for _ in range(REPEATS):
    start = time.perf_counter()
    result = walras.solve_linopy(model).result
    whole = time.perf_counter() - start
    assert result and result.status == "optimal"
    seconds = result.summary["seconds"]
    solves.append(seconds["total"] - seconds["read"] - seconds["write"])
    extras.append(whole - solves[-1])
solve, extra = statistics.median(solves), statistics.median(extras)
print(f"solve {solve:.2f} s, hand-over {extra:.2f} s: {extra / solve:.1%}")
