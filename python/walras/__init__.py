"""Walras: Lagrangian decomposition with proven bounds, for your oracles, arrays and models."""

from walras.classifier import SvmModel, SvmResult
from walras.economies import ClimateModel, ClimateResult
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
from walras.multiflow import FlowModel, FlowResult
from walras.packing import CutstockModel, CutstockResult, GapModel, GapResult
from walras.places import PMedianModel, PMedianResult, TourModel, TourResult
from walras.results import Cut, Progress, Result
from walras.roads import TrafficModel, TrafficResult
from walras.solver import Solver, maximise, minimise
from walras.two_stages import StochasticModel, StochasticResult

minimize, maximize = minimise, maximise

__all__ = [
    "ClimateModel",
    "ClimateResult",
    "Cut",
    "CutstockModel",
    "CutstockResult",
    "FlowModel",
    "FlowResult",
    "GapModel",
    "GapResult",
    "InfeasibleError",
    "InputError",
    "Iteration",
    "LinearModel",
    "LinearResult",
    "OutOfMemoryError",
    "PMedianModel",
    "PMedianResult",
    "Progress",
    "Result",
    "Run",
    "Solver",
    "StochasticModel",
    "StochasticResult",
    "SvmModel",
    "SvmResult",
    "TourModel",
    "TourResult",
    "TrafficModel",
    "TrafficResult",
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
