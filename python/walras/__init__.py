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
from walras.for_linopy import solve_linopy, solve_pypsa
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
    "solve_linopy",
    "solve_lp",
    "solve_pypsa",
    "stochastic",
    "svm",
    "tour",
    "traffic",
]


def __getattr__(name: str) -> type:
    """PULP derives from a class of PuLP's, which need not be installed."""
    if name != "PULP":
        raise AttributeError(f"module 'walras' has no attribute {name!r}")
    from walras.for_pulp import PULP

    return PULP
