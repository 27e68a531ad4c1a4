"""What goes into a solve, and what comes out."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from walras.errors import WalrasError as WalrasError

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Cut:
    """At the point x: f(y) >= value + slope.(y - x), or for feasibility, that sum is <= 0.

    With `index`, the slope has only those entries. `primal` is the subproblem's solution, with
    `primal_index` likewise; Result.primal is the weighted sum of these.
    """

    value: float
    slope: ArrayLike
    kind: Literal["exact", "inexact", "feasibility"] = "exact"
    index: ArrayLike | None = None
    primal: ArrayLike | None = None
    primal_index: ArrayLike | None = None


@dataclass(frozen=True)
class Progress:
    """The bounds are proven, or else None; `estimate` then stands in for one."""

    objective: float | None
    lower_bound: float | None
    upper_bound: float | None
    gap: float | None
    estimate: float | None
    iterations: int
    newton_steps: int
    seconds: float
    master_seconds: float


@dataclass(frozen=True)
class Result(Progress):
    """An "optimal" result is proven if its `stop_reason` is "gap", and not if it is "estimate"."""

    status: str
    x: Vector
    primal: Vector
    stop_reason: str | None = None
    cause: str | None = None  # of a stall
    centre_steps: int = 0
