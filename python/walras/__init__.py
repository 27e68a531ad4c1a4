"""Walras: Lagrangian decomposition with proven bounds, for oracles written in Python."""

from walras.families import Run, flow, svm, traffic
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
    "flow",
    "maximise",
    "maximize",
    "minimise",
    "minimize",
    "svm",
    "traffic",
]
