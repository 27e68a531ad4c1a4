"""Linear models from arrays, in Python. SciPy's HiGHS gives the expected values."""

import numpy as np
import pytest
from package import walras
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from timing import SIDE_BY_SIDE


def random_model(seed, rows=30, columns=50):
    """Feasible at a point in whole numbers, and bounded."""
    rng = np.random.default_rng(seed)
    matrix = sparse.random_array((rows, columns), density=min(0.2, 6 / columns), rng=rng).tocsr()
    at = matrix @ rng.integers(0, 4, columns)
    return {
        "cost": rng.normal(size=columns),
        "matrix": matrix,
        "row_lower": np.where(rng.random(rows) < 0.5, at - rng.random(rows), -np.inf),
        "row_upper": at + rng.random(rows),
        "lower": np.zeros(columns),
        "upper": np.full(columns, 5.0),
    }


def highs(m, sign=1):
    found = milp(
        sign * m["cost"],
        constraints=LinearConstraint(m["matrix"], m["row_lower"], m["row_upper"]),
        bounds=Bounds(m["lower"], m["upper"]),
        integrality=m.get("integer"),
        options={"mip_rel_gap": 0},
    )
    return sign * found.fun


def dual_value(m, result, sign=1):
    """The Lagrangian at the prices, which is the optimum only if they are optimal."""
    y, reduced = result.prices, m["cost"] - m["matrix"].T @ result.prices
    assert result.reduced_costs == pytest.approx(reduced, abs=1e-7)
    sides = np.where(sign * y > 0, m["row_lower"], m["row_upper"])
    assert np.abs(y[np.isinf(sides)]).max(initial=0) < 1e-7
    ends = np.where(sign * reduced > 0, m["lower"], m["upper"])
    return y @ np.nan_to_num(sides, neginf=0) + reduced @ ends


@pytest.fixture
def may_launch(monkeypatch):
    for name, value in {**SIDE_BY_SIDE, "OMPI_MCA_rmaps_base_oversubscribe": "1"}.items():
        monkeypatch.setenv(name, value)


@pytest.mark.parametrize("method", ["auto", "ipm", "whole"])
@pytest.mark.parametrize(("sense", "sign"), [("minimise", 1), ("max", -1)])
def test_the_optimum_and_its_prices(method, sense, sign):
    m = random_model(1)
    result = walras.solve_lp(**m, sense=sense, constant=7, method=method, gap=1e-8)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(highs(m, sign) + 7, rel=1e-7)
    assert dual_value(m, result, sign) == pytest.approx(highs(m, sign), rel=1e-6)
    assert result.rows == pytest.approx(m["matrix"] @ result.x)


def test_an_integer_model():
    m = random_model(2, 10, 16) | {"integer": np.arange(16) % 2}
    result = walras.solve_lp(**m)
    assert result.objective == pytest.approx(highs(m), rel=1e-6)
    assert (result.x[1::2] == result.x[1::2].round()).all()


def test_ranks_are_started_and_report_their_progress(may_launch):
    m, seen = random_model(3), []
    model = walras.LinearModel(**m)
    expected = highs(m)
    m["matrix"].data[:] = 0  # the model has its own copy
    result = model.solve(ranks=2, progress=seen.append)
    assert (result.summary["ranks"], result.objective) == (2, pytest.approx(expected, rel=1e-6))
    assert seen[-1].iteration == result.summary["iterations"]
