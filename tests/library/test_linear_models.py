"""Linear models from arrays, in Python. SciPy's HiGHS gives the expected values."""

import ctypes
import gc
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from harness import TOP, environment
from package import PACKAGE_PATH, walras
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


def test_ranks_that_cannot_start_are_an_error(may_launch, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(walras.WalrasError, match="needs mpirun"):
        walras.solve_lp([1], ranks=2)


def test_a_progress_function_stops_the_ranks(may_launch):
    model = walras.LinearModel(**random_model(3))
    result = model.solve(ranks=2, method="saddle", gap=0, progress=lambda _: True)
    assert result.status == "interrupted"


def test_a_caller_s_communicator():
    script = Path(__file__).with_name("linear_on_ranks.py")
    words = ["mpirun", "--oversubscribe", "-np", "2", sys.executable, script]
    subprocess.run(words, env=environment() | {"PYTHONPATH": PACKAGE_PATH}, timeout=120, check=True)


def test_a_quadratic_objective():
    """The point of x + y = 1 that is nearest to (1, 2) is (0, 1). Q may be lopsided."""
    model = walras.LinearModel([-1, -2], [[1, 1]], 1, 1, None, quadratic=[[1, 3], [-3, 1]])
    result = model.solve(gap=1e-9)
    assert result.x == pytest.approx([0, 1], abs=1e-6)
    assert (result.objective, result.prices[0]) == pytest.approx((-1.5, -1))
    concave = walras.solve_lp([1, 2], [[1, 1]], 1, 1, None, quadratic=-np.eye(2), sense="max")
    assert (concave.objective, concave.prices[0]) == pytest.approx((1.5, 1), abs=1e-5)
    with pytest.raises(walras.InputError, match="conve"):
        walras.solve_lp([1, 2], upper=1, quadratic=-np.eye(2))


def test_a_changed_model_is_solved_as_a_new_one():
    m, other = random_model(4), random_model(5)
    model = walras.LinearModel(**m)
    first = model.solve(max_iterations=2)
    assert first.status == "limit"
    for names in ["cost"], ["matrix", "row_lower", "row_upper"]:
        changes = {name: other[name] for name in names}
        model.update(**changes)
        m |= changes
        assert model.solve(gap=None).objective == pytest.approx(highs(m), rel=1e-6)


def test_repeats_in_a_sparse_matrix_add_up():
    matrix = sparse.csr_array(([1.0, 5, 2, -5], [0, 1, 0, 1], [0, 4]), shape=(1, 2))
    assert walras.solve_lp([1, 1], matrix, 6).x == pytest.approx([2, 0], abs=1e-5)


def test_labels_come_back_and_are_matched():
    matrix = pd.DataFrame([[1, 1], [1, 0]], index=["need", "rye"], columns=["rye", "oats"])
    cost, most = pd.Series({"oats": 3, "rye": 2}), pd.Series({"rye": 3, "need": np.inf})
    result = walras.solve_lp(cost, matrix, [4, 0], most, crossover=True)
    assert result.x.to_dict() == pytest.approx({"rye": 3, "oats": 1})
    assert result.prices.to_dict() == pytest.approx({"need": 3, "rye": -1})
    with pytest.raises(walras.InputError, match="labels of cost"):
        walras.solve_lp(cost.rename({"rye": "corn"}), matrix)


def test_the_summary_is_that_of_the_command(tmp_path):
    (tmp_path / "m.lp").write_text("min\n 2 x + 3 y\nst\n c: x + y >= 4\nbounds\n x <= 3\nend\n")
    run = walras.solve(tmp_path / "m.lp", gap=None)
    result = walras.solve_lp([2, 3], [[1, 1]], 4, upper=[3, np.inf])
    assert list(result.summary) == list(run.summary)
    assert result.objective == run.summary["objective"] == pytest.approx(9)
    assert list(result.x) == list(run.tables["decisions"]["value"])
    assert list(result.history["upper_bound"][-1:]) == [result.objective]


def test_no_optimum_comes_with_its_cause_and_certificate():
    with pytest.raises(walras.InfeasibleError, match="much") as infeasible:
        walras.solve_lp([1, 1], [[1, 1], [1, 1]], [3, 0], [9, 2], row_names=["much", "little"])
    assert infeasible.value.summary["status"] == "infeasible"
    assert list(np.sign(infeasible.value.certificate)) == [1, -1]
    with pytest.raises(walras.UnboundedError) as unbounded:
        walras.solve_lp([-1, 0], [[1, -1]], 0, 0)
    assert unbounded.value.certificate[0] == pytest.approx(unbounded.value.certificate[1])
    with pytest.raises(walras.InfeasibleError, match="column 1"):
        walras.solve_lp([1, 1], lower=[0, 2], upper=1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": [1, np.nan]}, "cost has nan at index 1"),
        ({"cost": [1, 2, 3]}, "cost has 3 entries, expected 2"),
        ({"cost": [[1, 2]]}, r"cost has the shape \(1, 2\)"),
        ({"cost": ["a", "b"]}, "cost is not an array of real"),
        ({"cost": [1j, 1]}, "complex"),
        ({"matrix": [1, 1]}, "two dimensions"),
        ({"matrix": [[1, np.inf]]}, r"inf at \(0, 1\)"),
        ({"matrix": sparse.csr_array(([1.0], [7], [0, 1]), shape=(1, 2))}, r"entry at \(0, 7\)"),
        ({"matrix": np.zeros((1, 0))}, "0 columns"),
        ({"lower": np.inf}, "lower has inf"),
        ({"row_upper": [np.nan]}, "row_upper has nan"),
        ({"integer": [0, 2]}, "integer has 2"),
        ({"quadratic": np.eye(3)}, r"expected \(2, 2\)"),
        ({"row_names": ["a", "b"]}, "row_names has 2 entries"),
        ({"sense": "up"}, "sense"),
        ({"gapp": 1}, "gap"),
        ({"gap": [1, 2]}, "1,2"),
        ({"out": "folder"}, "for runs on files"),
        ({"ranks": 0}, "ranks=0"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(walras.InputError, match=message):
        walras.solve_lp(**{"cost": [1, 1], "matrix": [[1, 1]], "row_lower": 1} | change)


def test_ctrl_c_stops_a_solve_and_leaves_the_model_usable(tmp_path, monkeypatch):
    """The solve's step is held up until the exception has come."""
    monkeypatch.chdir(tmp_path)
    m = random_model(6)
    model, press = walras.LinearModel(**m), iter([True])

    def progress(_):
        if next(press, False):
            os.kill(os.getpid(), signal.SIGINT)
            released.wait(60)

    released = threading.Event()
    with pytest.raises(KeyboardInterrupt):
        model.solve(method="saddle", gap=0, progress=progress)
    released.set()
    assert model.solve().objective == pytest.approx(highs(m), rel=1e-6)
    assert list(tmp_path.iterdir()) == []


def test_progress_may_stop_raise_or_be_shown(capsys):
    model = walras.LinearModel(**random_model(6))
    assert model.solve(progress=lambda row: row.iteration == 2).summary["stop_reason"] == "signal"
    with pytest.raises(ZeroDivisionError):
        model.solve(progress=lambda _: 1 / 0)
    result = model.solve(progress=True)
    assert result.status == "optimal"
    assert f"iteration {result.summary['iterations']}" in capsys.readouterr().err


def test_the_notebook_s_view_escapes_text():
    result = walras.solve_lp(**random_model(6))
    result.summary["cause"] = "row <script>"
    page = ElementTree.fromstring(result._repr_html_())
    assert "row <script>" in [cell.text for cell in page.iter("td")]
    gaps = result.history["relative_gap"]
    known = np.count_nonzero(np.isfinite(gaps) & (gaps > 0))
    assert len(page.find(".//polyline").get("points").split()) == known


def test_two_threads_solve_at_once_with_the_same_bits():
    """Neither passes its first iteration until the other has had one."""
    models = [walras.LinearModel(**random_model(seed, 300, 500)) for seed in (7, 8)]
    alone = [model.solve().x for model in models]
    meeting = threading.Barrier(2, timeout=60)

    def solve(model):
        return model.solve(progress=lambda row: row.iteration == 1 and meeting.wait() < 0).x

    with ThreadPoolExecutor(2) as pool:
        for _ in range(3):
            assert np.array_equal(list(pool.map(solve, models)), alone)


def test_a_thousand_solves_leave_memory_flat():
    class Heap(ctypes.Structure):
        _fields_ = (("sizes", ctypes.c_size_t * 10),)

    heap = ctypes.CDLL(None).mallinfo2
    heap.restype = Heap
    m = random_model(9, 4, 6)
    kept = walras.LinearModel(**m)

    def bytes_after(solves):
        for k in range(solves // 2):
            kept.update(cost=m["cost"] + k % 3)
            kept.solve(gap=1e-6 / (1 + k))
            walras.solve_lp(**m, integer=k % 2, method=["auto", "whole"][k % 4 // 2])
        gc.collect()
        return heap().sizes[4] + heap().sizes[7]  # mapped, and in use

    before = bytes_after(100)
    assert bytes_after(1000) - before < 32 * 1000  # less than the smallest block for each


def test_the_manual_s_example_runs(capsys):
    exec((TOP / "docs/python.md").read_text().split("```python")[1].split("```")[0], {})
    assert capsys.readouterr().out.startswith("optimal")
