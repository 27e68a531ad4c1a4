"""The convex command, by each of its methods."""

import csv
import math
import shutil
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pytest
from harness import DATA, SHORT, public, published, refusal, slow, solve, table, walras
from planted import planted, write
from scipy.optimize import minimize
from tampering import unnoticed

SEEDS = range(2 if SHORT else 8)
NETLIB = ["afiro", "adlittle", "blend", "sc105", "kb2", "boeing2", "scagr25", "sctap1", "fit1d"]
SADDLE = ["--method", "saddle"]


def generate(folder, model, **sizes):
    words = [word for name, size in sizes.items() for word in (f"--{name}", size)]
    return Path(walras("generate", "convex", "--model", model, *words, "--out", folder).stdout[:-1])


def assert_encloses(summary, optimum, gap):
    """Rows may be violated by the tolerance, which is worth at most a tenth of the gap."""
    size = max(1, abs(optimum))
    assert summary["status"] == "optimal"
    assert summary["lower_bound"] - gap / 5 * size <= optimum
    assert optimum <= summary["upper_bound"] + gap / 5 * size
    assert summary["upper_bound"] - summary["lower_bound"] <= gap * size * 1.01


def decisions(folder):
    return {row["column"]: float(row["value"]) for row in table(folder / "decisions.csv")}


def small_model(objective, *rows, bounds=(None, None), **more):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=bounds, **more), pyo.Var(bounds=bounds)
    m.goal = pyo.Objective(expr=objective(m.x, m.y))
    m.limit = pyo.Constraint(range(len(rows)), rule=lambda m, i: rows[i](m.x, m.y))
    return m


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "shape", [{}, {"variables": 24, "rows": 10, "spread": 2}, {"linear": True, "spread": 2}]
)
def test_the_interior_point_method_finds_a_planted_optimum(tmp_path, seed, shape):
    model, optimum = planted(seed, **shape)
    summary = solve("convex", write(model, tmp_path), "--gap", 1e-8, "--out", tmp_path)
    assert_encloses(summary, optimum, 1e-8)
    walras("verify", tmp_path)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("linear", [False, True])
def test_the_saddle_point_method_finds_a_planted_optimum(tmp_path, seed, linear):
    model, optimum = planted(seed, linear=linear)
    words = [*SADDLE, "--groups", 1 + seed % 4, "--out", tmp_path]
    summary = solve("convex", write(model, tmp_path), *words)
    assert summary["method"] == "saddle"
    assert_encloses(summary, optimum, 1e-6)
    walras("verify", tmp_path)


@pytest.mark.parametrize("seed", SEEDS)
def test_blocks_with_curved_links_reach_a_planted_optimum(tmp_path, seed):
    model, optimum = planted(seed, variables=9, rows=4, blocks=3)
    summary = solve("convex", write(model, tmp_path), "--out", tmp_path)
    assert summary["blocks"] == 3
    assert_encloses(summary, optimum, 1e-6)
    walras("verify", tmp_path)


def test_public_nl_files_match_their_published_optima(tmp_path):
    with open(public("nl", "optima.tsv"), newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            summary = solve("convex", public("nl", row["instance"] + ".nl"), "--out", tmp_path)
            assert summary["objective"] == pytest.approx(float(row["value"]), rel=1e-6, abs=1e-6)
            walras("verify", tmp_path)


@slow
@pytest.mark.parametrize("name", NETLIB)
@pytest.mark.parametrize(("method", "gap"), [("ipm", 1e-6), ("saddle", 1e-4)])
def test_netlib_matches_its_published_optima(name, method, gap):
    summary = solve("convex", public(f"dec/netlib/{name}.mps"), "--method", method, "--gap", gap)
    assert summary["method"] == method
    optimum = float(published("dec", f"netlib/{name}")["value"])
    assert summary["objective"] == pytest.approx(optimum, rel=gap)


@pytest.mark.parametrize("method", ["ipm", "saddle"])
def test_ramsey_has_the_published_utility(tmp_path, method):
    summary = solve("convex", generate(tmp_path, "ramsey"), "--method", method)
    assert summary["objective"] == pytest.approx(2.4875, abs=5e-5)


@pytest.mark.parametrize(
    ("model", "sizes"),
    [
        ("ramsey", {"periods": 200}),
        ("ramsey", {"periods": 400}),
        pytest.param("energy", {"scenarios": 42}, marks=slow),
    ],
)
def test_large_models_take_at_most_50_iterations(tmp_path, model, sizes):
    summary = solve("convex", generate(tmp_path, model, **sizes), "--gap", 1e-8, "--out", tmp_path)
    assert summary["iterations"] <= 50
    walras("verify", tmp_path)


@slow
def test_correctors_and_dynamic_scaling_save_iterations(tmp_path):
    words = ["convex", generate(tmp_path, "energy", scenarios=1), "--gap", 1e-4]
    counts = [solve(*words, "--correctors", most)["iterations"] for most in ("none", 0, 3)]
    assert counts[0] > counts[1] > counts[2]
    limit = solve(*words, *SADDLE)["iterations"]
    solve(*words, *SADDLE, "--scaling", "fixed", "--max-iterations", limit, expect=4)


@pytest.mark.parametrize("loss", ["exp", "square"])
def test_a_run_of_like_terms_agrees_with_scipy(tmp_path, loss):
    """These are evaluated a quad at a time, and 37 fill neither a quad nor a panel."""
    samples = np.random.default_rng(1).normal(size=(37, 3))

    def total(x, exp):
        inputs = [sum(float(a) * x[j] for j, a in enumerate(row)) + 0.5 for row in samples]
        return sum((k + 1) * (exp(u) if loss == "exp" else u**2) for k, u in enumerate(inputs))

    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3))
    m.goal = pyo.Objective(expr=total(m.x, pyo.exp))
    summary = solve("convex", write(m, tmp_path), "--gap", 1e-10, "--out", tmp_path)
    assert summary["objective"] == pytest.approx(minimize(total, [0, 0, 0], math.exp).fun, rel=1e-9)
    at = list(decisions(tmp_path).values())
    assert summary["objective"] == pytest.approx(total(at, math.exp), rel=1e-14)


@pytest.mark.parametrize(
    ("function", "slope", "at", "bounds"),
    [
        (pyo.cosh, math.sinh, 0.7, (-5, 5)),
        (pyo.sinh, math.cosh, 0.7, (0, 5)),
        (pyo.tanh, lambda u: 1 / math.cosh(u) ** 2, -0.7, (-5, 0)),
        (pyo.sin, math.cos, -0.7, (-3, 0)),
        (pyo.cos, lambda u: -math.sin(u), 2.5, (2, 4)),
        (pyo.tan, lambda u: 1 / math.cos(u) ** 2, 0.7, (0, 1.5)),
        (pyo.asin, lambda u: (1 - u * u) ** -0.5, 0.7, (0, 1)),
        (pyo.acos, lambda u: -((1 - u * u) ** -0.5), -0.7, (-1, 0)),
        (pyo.atan, lambda u: 1 / (1 + u * u), -0.7, (-5, 0)),
        (pyo.asinh, lambda u: (1 + u * u) ** -0.5, -0.7, (-5, 0)),
        (pyo.atanh, lambda u: 1 / (1 - u * u), 0.7, (0, 1)),
        (lambda u: -pyo.acosh(u), lambda u: -((u * u - 1) ** -0.5), 1.7, (1, 5)),
        (lambda u: -pyo.log10(u), lambda u: -1 / (u * math.log(10)), 0.7, (None, None)),
        (lambda u: u**u, lambda u: u**u * (math.log(u) + 1), 0.7, (0, 5)),
    ],
)
def test_each_function_has_its_derivatives(tmp_path, function, slope, at, bounds):
    m = small_model(lambda x, y: function(x) - slope(at) * x, bounds=bounds)
    assert solve("convex", write(m, tmp_path), "--gap", 1e-11, "--out", tmp_path)["iterations"] < 20
    assert decisions(tmp_path)["x"] == pytest.approx(at, abs=1e-7)


@pytest.mark.parametrize(
    ("model", "sizes", "words", "stop"),
    [
        ("ramsey", {}, [], 3),
        ("bonds", {"scenarios": 9, "periods": 3}, [*SADDLE, "--groups", 3, "--gap", 1e-3], 130),
        ("markal", {"regions": 3, "technologies": 4, "periods": 2}, ["--groups", 2], 3),
    ],
)
def test_a_run_resumes_on_other_ranks_to_the_same_bits(tmp_path, model, sizes, words, stop):
    words = ["convex", generate(tmp_path, model, **sizes), *words]
    whole = solve(*words, "--out", tmp_path / "whole")
    solve(*words, "--max-iterations", stop, "--out", tmp_path, expect=4)
    assert solve("resume", tmp_path, ranks=4)["iterations"] == whole["iterations"]
    assert decisions(tmp_path) == decisions(tmp_path / "whole")
    walras("verify", tmp_path)
    other = solve(*words[:2], "--no-blocks", "--gap", 1e-8)
    assert_encloses(whole, other["objective"], 1e-3 if model == "bonds" else 1e-6)


def test_a_warm_start_of_the_prices_saves_iterations(tmp_path):
    words = ["convex", generate(tmp_path, "markal", regions=2, technologies=4, periods=4)]
    cold = solve(*words, "--out", tmp_path)
    assert solve(*words, "--warm-start", tmp_path)["iterations"] < cold["iterations"]


@pytest.mark.parametrize("method", ["ipm", "saddle"])
def test_infeasible_and_unbounded_models_name_the_cause(tmp_path, method):
    m = small_model(lambda x, y: x + y, lambda x, y: x**2 + y**2 <= 1, lambda x, y: x + y >= 2)
    said = walras("convex", write(m, tmp_path), "--method", method, expect=3).stderr
    assert "constraint limit[0], constraint limit[1]" in said
    m = small_model(lambda x, y: y**2 - x, lambda x, y: x + y >= 2)
    said = walras("convex", write(m, tmp_path), "--method", method, expect=3).stderr
    assert "without end as variable x rises" in said


def test_blocks_that_cannot_be_reconciled_or_separated_say_why(tmp_path):
    def in_blocks(m):
        m.block = pyo.Suffix(direction=pyo.Suffix.EXPORT)
        m.block.update([(m.x, 1), (m.y, 2)])
        return write(m, tmp_path)

    m = small_model(lambda x, y: x**2 + y**2, lambda x, y: x + y >= 3, bounds=(0, 1))
    assert "meets constraint limit[0]" in walras("convex", in_blocks(m), expect=3).stderr
    m = small_model(lambda x, y: pyo.exp(x + y), lambda x, y: x + y >= 0)
    assert "variable x of block 1 and variable y of block 2" in refusal("convex", in_blocks(m))
    assert solve("convex", tmp_path / "model.nl", "--no-blocks")["objective"] == pytest.approx(1)


@pytest.mark.parametrize("method", ["ipm", "saddle"])
@pytest.mark.parametrize(
    ("model", "message"),
    [
        (lambda: small_model(lambda x, y: x * y, bounds=(0, 1)), "the objective has negative"),
        (
            lambda: small_model(lambda x, y: x + y, lambda x, y: x**2 + y**2 >= 1, bounds=(0, 2)),
            "constraint limit[0] has negative curvature",
        ),
        (lambda: small_model(lambda x, y: x**2, domain=pyo.Integers), "variable x is integer"),
        (
            lambda: small_model(lambda x, y: x, lambda x, y: pyo.log(x) >= y, bounds=(-2, -1)),
            "constraint limit[0] cannot be evaluated",
        ),
        (lambda: small_model(lambda x, y: x, lambda x, y: abs(x) <= y), "limit[0] uses operator"),
    ],
)
def test_a_model_outside_the_class_is_refused_by_name(tmp_path, model, message, method):
    assert message in refusal("convex", write(model(), tmp_path), "--method", method)


@pytest.mark.parametrize("method", ["ipm", "saddle"])
def test_a_local_optimum_gets_no_bound(tmp_path, method):
    """It is convex round the minimum at 0, where the run stays, but lower at the bound -9."""
    m = small_model(lambda x, y: x**2 + x**3 / 3, bounds=(-9, 9), initialize=0.1)
    summary = solve("convex", write(m, tmp_path), "--method", method, "--out", tmp_path, expect=4)
    assert summary["objective"] == pytest.approx(0, abs=1e-6)
    assert summary["lower_bound"] is None
    assert not any(row["lower_bound"] for row in table(tmp_path / "history.csv"))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "ramsey.nl:"),
        (lambda text: text.replace("\nv1\n", "\nv999\n"), "not a sound .nl file"),
        (lambda text: text.replace(" 33 22", " 2000000000 22"), "ramsey.nl:2: the header"),
        (lambda text: text.replace("\no43\n", "\no15\n"), "the objective uses operator o15"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, damage, message):
    path = generate(tmp_path, "ramsey")
    path.write_text(damage(path.read_text()))
    assert message in refusal("convex", path)


@pytest.mark.parametrize(
    ("file", "factor", "message"),
    [("decisions.csv", 1.01, "constraint"), ("prices.csv", 0.5, "upper_bound")],
)
def test_verify_sees_a_changed_table(tmp_path, file, factor, message):
    solve("convex", generate(tmp_path, "ramsey"), "--out", tmp_path)
    lines = (tmp_path / file).read_text().splitlines()
    name, value = lines[5].split(",")
    lines[5] = f"{name},{float(value) * factor}"
    (tmp_path / file).write_text("\n".join(lines))
    assert message in refusal("verify", tmp_path)


@pytest.mark.parametrize("blocks", [1, 2])
def test_verify_notices_any_change(tmp_path, blocks):
    model, _ = planted(0, variables=6, rows=3, blocks=blocks)
    solve("convex", write(model, tmp_path), "--out", tmp_path / "out")
    assert unnoticed(tmp_path / "out") == []


@pytest.mark.parametrize("sample", sorted(DATA.glob("format-*/convex*")), ids=lambda p: p.name)
def test_stored_files_still_open(tmp_path, sample):
    """The least of (x - 2)^2 + (y - 3)^2 under x + y <= 1 is 8, at (0, 1)."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    walras("verify", tmp_path, DATA / "cases/two_blocks.nl")
    assert_encloses(solve("resume", tmp_path, DATA / "cases/two_blocks.nl"), 8, 1e-6)
