"""What a tighter cap on emissions costs, and the price of carbon that goes with it.

Alone, or with the ranks sharing each solve:  mpirun -np 2 python carbon_cap.py [KILOTONNES]...
"""

import logging
import os
import sys
from itertools import pairwise

from islands import islands

import walras

logging.getLogger("pypsa").setLevel(logging.ERROR)
logging.getLogger("linopy").setLevel(logging.ERROR)
comm = None
if "OMPI_COMM_WORLD_SIZE" in os.environ:
    from mpi4py import MPI

    comm = MPI.COMM_WORLD

sweep = []
caps = [1000 * float(word) for word in sys.argv[1:]] or [300_000, 100_000, 10_000]
for cap in sorted(caps, reverse=True):
    network = islands(cap)
    ending = walras.solve_pypsa(network, comm=comm, include_objective_constant=False)
    assert ending == ("ok", "optimal") and ending.result
    price = 0 - network.global_constraints.mu["co2"]
    power = network.buses_t.marginal_price["south"].mean()
    sweep.append((cap, network.objective, price))
    if comm is None or comm.rank == 0:
        print(
            f"cap {cap / 1e3:3.0f} kt: cost {network.objective / 1e6:.2f} M, "
            f"carbon {price:5.1f}/t, power {power:5.1f}/MWh, "
            f"ranks {ending.result.summary['ranks']}"
        )

# The cost is convex in the cap, so its mean slope is between the two prices, to a cent.
for (loose, cheap, low), (tight, dear, high) in pairwise(sweep):
    assert low - 0.01 <= (dear - cheap) / (loose - tight) <= high + 0.01
