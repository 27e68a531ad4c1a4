"""OBOE's APS: a bound on the cost of covering each flight with exactly one pairing.

The covering rows are priced, and each pairing is a block that is flown when the prices pay for it.
Run it under mpirun to share the pairings among the ranks.
"""

import numpy as np
from mpi4py import MPI

import walras
from walras.results import Vector

FLIGHTS = 3
PAIRINGS = [(4, [0, 1]), (4, [1, 2]), (4, [0, 2]), (3, [0]), (3, [1]), (3, [2])]


def fly_or_not(price: Vector, block: int) -> walras.Cut:
    cost, flights = PAIRINGS[block]
    flown = float(cost < price[flights].sum())
    value, slope = flown * (cost - price[flights].sum()), [-flown] * len(flights)
    return walras.Cut(value, slope, index=flights, primal=[flown], primal_index=[block])


result = walras.maximise(fly_or_not, FLIGHTS, len(PAIRINGS), linear=1, comm=MPI.COMM_WORLD)
if MPI.COMM_WORLD.rank == 0:
    print(result.objective, result.primal.round(3))
assert np.allclose(result.primal, [0.5, 0.5, 0.5, 0, 0, 0], atol=1e-4)  # which costs 6
