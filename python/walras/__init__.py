"""Walras: Lagrangian decomposition with proven bounds, for your oracles, arrays and models."""

from walras.errors import InfeasibleError, InputError, OutOfMemoryError, UnboundedError, WalrasError
from walras.families import (
    Run,
    blocks,
    climate,
    convex,
    couple,
    cutstock,
    flow,
    gap,
    pmedian,
    solve,
    stochastic,
    svm,
    tour,
    traffic,
)
from walras.handle import Iteration
from walras.linear import LinearModel, LinearResult, solve_lp
from walras.results import Cut, Progress, Result
from walras.solver import Solver, maximise, minimise

minimize, maximize = minimise, maximise

__all__ = [
    "Cut",
    "InfeasibleError",
    "InputError",
    "Iteration",
    "LinearModel",
    "LinearResult",
    "OutOfMemoryError",
    "Progress",
    "Result",
    "Run",
    "Solver",
    "UnboundedError",
    "WalrasError",
    "blocks",
    "climate",
    "convex",
    "couple",
    "cutstock",
    "flow",
    "gap",
    "maximise",
    "maximize",
    "minimise",
    "minimize",
    "pmedian",
    "solve",
    "solve_lp",
    "stochastic",
    "svm",
    "tour",
    "traffic",
]
