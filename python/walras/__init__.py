"""Walras: Lagrangian decomposition with proven bounds, for oracles written in Python."""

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
    stochastic,
    svm,
    tour,
    traffic,
)
from walras.results import Cut, Progress, Result, WalrasError
from walras.solver import Solver, maximise, minimise

minimize, maximize = minimise, maximise

__all__ = [
    "Cut",
    "Progress",
    "Result",
    "Run",
    "Solver",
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
    "stochastic",
    "svm",
    "tour",
    "traffic",
]
