"""The statuses and bounds of the convex command are proofs, in any units and by each method."""

import json

import pyomo.environ as pyo
import pytest
from harness import DATA, SHORT, solve, walras
from planted import write
from scaled_programs import invent, judge

METHODS = pytest.mark.parametrize("method", ["ipm", "saddle"])


def lp_file(folder, objective, *rows, bounds=""):
    listed = "".join(f" r{i}: {row}\n" for i, row in enumerate(rows))
    path = folder / "model.lp"
    path.write_text(f"Minimize\n obj: {objective}\nSubject To\n{listed}Bounds\n {bounds}\nEnd\n")
    return path


@METHODS
@pytest.mark.parametrize(
    ("objective", "rows", "bounds", "answer"),
    [
        pytest.param("- 1e-10 x", ["x - y <= 0", "y <= 1e12"], "", -100, id="tiny cost, far away"),
        pytest.param("x", ["1e-9 x - y >= 1"], "", 1e9, id="feasible only far away"),
        pytest.param("x + y", ["1e-9 x + 1e-9 y >= 5e-9"], "", 5, id="tiny row"),
        pytest.param(
            "x", ["1e-9 x >= 3e-9", "1e-9 x + 1e-9 y <= 2e-9"], "", "infeasible", id="tiny conflict"
        ),
        pytest.param("- 1e-10 x + y", ["x + y >= 1"], "", "unbounded", id="slow ray"),
        pytest.param(
            "1e12 s - x", ["s + x - y >= 2", "x - y <= 1"], "", "unbounded", id="ray and penalty"
        ),
        pytest.param(
            "x + 1e12 s", ["x + s >= 3", "x - 2 t = 0"], "x <= 3\n t free", 3, id="idle penalty"
        ),
        pytest.param("- x", ["x + y <= 1", "y >= 2 ", "x - z <= 0"], "x free", 1, id="free column"),
    ],
)
def test_an_lp_in_odd_units_gets_its_answer(tmp_path, method, objective, rows, bounds, answer):
    words = ["convex", lp_file(tmp_path, objective, *rows, bounds=bounds), "--method", method]
    summary, fault = judge(words, answer, tmp_path / "out")
    assert fault is None and summary["status"] != "stalled"


@METHODS
@pytest.mark.parametrize("in_row", [False, True])
def test_a_gentle_curve_is_followed_to_its_end(tmp_path, method, in_row):
    """At the start its slope is 1e-11, and its least value is 5e12 away."""
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(), pyo.Var(bounds=(0, 1))
    curve = (m.x / 1e12 - 5) ** 2
    m.goal = pyo.Objective(expr=m.y if in_row else m.y + curve)
    m.near = pyo.Constraint(expr=curve <= 1 if in_row else m.y <= 2)
    words = ["convex", write(m, tmp_path), "--method", method, "--max-iterations", 1000, "--json"]
    summary, fault = judge(words, 0, tmp_path / "out")
    assert fault is None or summary["status"] == "limit"
    assert summary["lower_bound"] is None or summary["lower_bound"] <= 1e-7


def test_the_saddle_point_method_agrees_with_highs_in_wild_units(tmp_path):
    for seed in range(5 if SHORT else 30):
        words, optimum = invent("convex", seed, tmp_path)
        summary, fault = judge([*words, "--method", "saddle"], optimum, tmp_path / str(seed))
        assert (seed, fault) == (seed, None) and summary["status"] != "stalled"


@pytest.mark.parametrize("ranks", [0, 2])
def test_the_simplex_method_takes_over_in_the_open(tmp_path, ranks):
    """No interior point has a gap of 0."""
    words = ["convex", lp_file(tmp_path, "x + y", "x - y >= 0"), "--gap", 0, "--correctors", 2]
    done = walras(*words, "--json", "--out", tmp_path, ranks=ranks)
    summary = json.loads(done.stdout)
    assert "the simplex method takes over" in done.stderr
    assert (summary["method"], summary["objective"], summary["lower_bound"]) == ("simplex", 0, 0)
    walras("verify", tmp_path)


def test_a_stall_has_a_cause_and_an_idle_option_a_warning(tmp_path):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(1, None))
    m.goal = pyo.Objective(expr=-pyo.log(pyo.log(1 + m.x)))
    path = write(m, tmp_path)
    assert "prove no bound" in solve("convex", path, expect=4)["cause"]
    path = lp_file(tmp_path, "x", "x >= 1")
    assert "--master has no effect" in walras("convex", path, "--master", "kelley").stderr


@pytest.mark.parametrize("target", [2e6, 2e8])
def test_blocks_prove_their_bounds_under_large_prices(tmp_path, target):
    """The point (target, 3) is (target + 2) / sqrt(2) from the line x + y = 1."""
    model = (DATA / "cases/two_blocks.nl").read_text().replace("n-2\n", f"n-{target}\n")
    (tmp_path / "a.nl").write_text(model)
    summary = solve("convex", tmp_path / "a.nl", "--max-iterations", 100, "--out", tmp_path)
    assert summary["objective"] == pytest.approx((target + 2) ** 2 / 2)
    walras("verify", tmp_path)
