"""OBOE's LA: solves A x = b for the matrix of second differences, by minimising x.A x / 2 - b.x."""

import numpy as np

import walras
from walras.results import Vector

N = 10
A = 2 * np.eye(N) - np.eye(N, k=1) - np.eye(N, k=-1)
B = np.eye(N)[0]


def quadratic(x: Vector, _block: int) -> tuple[float, Vector]:
    return x @ A @ x / 2 - B @ x, A @ x - B


result = walras.minimise(quadratic, N, gap=1e-10)
print(result.x.round(3))
assert np.allclose(result.x, np.linalg.solve(A, B), atol=1e-4)
