"""linopy and PyPSA, against HiGHS through the same tools."""

import os
import runpy
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from harness import TOP, environment
from package import PACKAGE_PATH, walras

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
HIGHS = {"solver_name": "highs", "io_api": "direct", "log_to_console": False}
EXAMPLES = TOP / "examples/energy"


@pytest.fixture(scope="module", autouse=True)
def tools():
    """PyPSA takes ten seconds to compile, so it is imported late, and the byte code is kept."""
    global linopy, pypsa, islands
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "dont_write_bytecode", False)
        import linopy
        import pypsa
    islands = runpy.run_path(EXAMPLES / "islands.py")["islands"]


def check_dual_conditions(model):
    """The prices have their signs, leave no reduced cost without a bound, and close the gap."""
    m = model.matrices
    y, scale = m.dual, np.abs(m.c).max()
    reduced = m.c - m.A.T @ y
    ends = np.where(reduced > 0, m.lb, m.ub)
    assert y[m.sense == "<"].max(initial=0) <= 0 <= y[m.sense == ">"].min(initial=0)
    assert np.abs(reduced[np.isinf(ends)]).max(initial=0) <= 1e-6 * scale
    bound = y @ np.where(y, m.b, 0) + reduced @ np.where(np.isinf(ends), m.sol, ends)
    assert bound == pytest.approx(model.objective.value, rel=1e-6)


def check_network(network, **keywords):
    assert walras.solve_pypsa(network, **keywords) == ("ok", "optimal")
    check_dual_conditions(network.model)
    assert type(network.model) is linopy.Model
    network.model.solve(**HIGHS)
    assert network.objective == pytest.approx(network.model.objective.value, rel=1e-6)


def test_a_network_with_a_constraint_of_the_user_s():
    def limit_wind(n, snapshots):
        assert len(snapshots) == 48
        n.model.add_constraints(n.model["Generator-p_nom"].loc["wind"] <= 50, name="land")

    n = islands(100_000)
    check_network(n, extra_functionality=limit_wind)
    assert n.generators.p_nom_opt["wind"] == pytest.approx(50, rel=1e-4)
    costs = n.statistics()[["Capital Expenditure", "Operational Expenditure"]]
    assert costs.sum().sum() == pytest.approx(n.objective, rel=1e-6)
    # Where the plant runs below its capacity, it sets the price: its fuel and its carbon.
    output, capacity = n.generators_t.p["gas"], n.generators.p_nom_opt["gas"]
    prices = n.buses_t.marginal_price["south"][output.between(1, capacity - 1)].to_numpy()
    assert len(prices) and prices == pytest.approx(55 - n.global_constraints.mu["co2"] / 2, 1e-4)


@pytest.mark.parametrize("name", ["ac-dc-meshed", "model-energy", "scigrid-de"])
def test_public_networks(name):
    path = Path(os.environ.get("WALRAS_DATA", "/nowhere"), f"energy/pypsa/{name}.nc")
    if not path.exists():
        pytest.skip("needs public data")
    check_network(pypsa.Network(path))


def test_an_infeasible_network_names_its_constraints():
    ending = walras.solve_pypsa(islands(-1000, hours=4))
    assert ending == ("warning", "infeasible")
    assert "GlobalConstraint-co2" in ending.cause


def small_model(**kind):
    model, items = linopy.Model(), pd.Index(["a", "b", "c"], name="item")
    x = model.add_variables(0, 10, [items], name="x", mask=pd.Series([True, False, True], items))
    y = model.add_variables(name="y", **kind)
    model.add_constraints(x + 2 * y <= pd.Series([7.5, np.inf, 9], items), name="room")
    model.add_constraints(y >= 0.25, name="least")
    return model, x, y


@pytest.mark.parametrize("kind", [{"lower": 0}, {"integer": True}, {"binary": True}], ids=str)
def test_a_maximum_with_masks(kind):
    (ours, *_), (theirs, *_) = models = small_model(**kind), small_model(**kind)
    for model, x, y in models:
        model.add_objective(x.sum() + 5 * y, sense="max")
    assert walras.solve_linopy(ours, gap=1e-9) == theirs.solve(**HIGHS)
    assert ours.objective.value == pytest.approx(theirs.objective.value)
    for name in "xy":
        expected = pytest.approx(theirs.solution[name].values, abs=1e-6, nan_ok=True)
        assert ours.solution[name].values == expected
    if "lower" in kind:
        assert ours.dual["room"].values[::2] == pytest.approx(theirs.dual["room"].values[::2])


def test_a_quadratic_objective_and_a_limit():
    """y^2 - 3 y is least at 1.5, with x at 0."""
    model, x, y = small_model(lower=0)
    model.add_objective(y * y - 3 * y + x.sum())
    assert walras.solve_linopy(model).result.objective == pytest.approx(-2.25, abs=1e-5)
    assert float(y.solution) == pytest.approx(1.5, abs=1e-2)
    ending = walras.solve_linopy(model, max_iterations=1)
    assert ending[1] == ("other" if ending.result.x is None else "iteration_limit")


def test_what_linopy_s_model_may_not_have():
    model, x, _ = small_model(lower=1, upper=2, semi_continuous=True)
    model.add_objective(x.sum())
    with pytest.raises(walras.InputError, match="semi-continuous"):
        walras.solve_linopy(model)


def test_the_sweep_is_the_same_on_two_ranks(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "islands", SimpleNamespace(islands=islands))
    monkeypatch.setattr(sys, "argv", ["carbon_cap.py", "300", "100"])
    runpy.run_path(EXAMPLES / "carbon_cap.py")
    alone = capsys.readouterr().out.splitlines()
    assert len(alone) == 2 and "ranks 1" in alone[1]
    words = ["mpirun", "--oversubscribe", "-np", "2", sys.executable, "-B", "carbon_cap.py", "100"]
    variables = environment() | {"PYTHONPATH": PACKAGE_PATH}
    shared = subprocess.check_output(words, env=variables, cwd=EXAMPLES, text=True, timeout=200)
    assert shared.strip() == alone[1].replace("ranks 1", "ranks 2")
