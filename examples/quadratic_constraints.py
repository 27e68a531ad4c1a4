"""OBOE's QP: least squares inside balls, with a block per square and a cut per violated ball."""

import numpy as np

import walras
from walras.results import Vector

TARGET = np.array([0.0, 5.0])
BALLS = [(np.array([-3.0, 0.0]), 5.0), (np.array([3.0, 0.0]), 5.0)]


def square_or_violations(x: Vector, block: int) -> list[walras.Cut]:
    excess = [
        ((x - centre) @ (x - centre) - radius**2, 2 * (x - centre)) for centre, radius in BALLS
    ]
    cuts = [walras.Cut(value, slope, "feasibility") for value, slope in excess if value > 0]
    apart = x[block] - TARGET[block]
    return [*cuts, walras.Cut(apart**2, [2 * apart], index=[block])]


result = walras.minimise(square_or_violations, 2, blocks=2, start=[9, 9], lower=-10, upper=10)
print(result.x.round(4), result.lower_bound, result.upper_bound)
assert np.allclose(result.x, [0, 4], atol=1e-4)  # where the two circles meet
