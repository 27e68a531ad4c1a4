"""OBOE's NNPOL: the greatest a_1 for which 1 + a_1 cos t + ... + a_n cos n t is never negative.

The lowest point of the polynomial gives a feasibility cut. Fejer's answer is 2 cos(pi / (n + 2)).
"""

import numpy as np
from numpy.polynomial import Chebyshev

import walras
from walras.results import Vector

N = 6


def first_coefficient(a: Vector, _block: int) -> list[walras.Cut]:
    polynomial = Chebyshev([1, *a])  # in cos t
    candidates = np.clip([-1, 1, *polynomial.deriv().roots().real], -1, 1)
    lowest = min(candidates, key=polynomial)
    cosines = np.cos(np.arange(1, N + 1) * np.arccos(lowest))
    return [
        walras.Cut(a[0], np.eye(N)[0]),
        walras.Cut(-polynomial(lowest), -cosines, "feasibility"),
    ]


result = walras.maximise(first_coefficient, N, lower=-2, upper=2)
print(result.objective)
assert abs(result.x[0] - 2 * np.cos(np.pi / (N + 2))) < 1e-5
