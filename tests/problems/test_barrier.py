"""The interior point method for linear and quadratic models: its blocks, ranks and back ends."""

import json
import random
import subprocess
import sys

import h5py
import pytest
from harness import SHORT, public, published, slow, solve, walras
from model_runs import TABLES, assert_ends_as, energy, highs, write


def terms(coefficients):
    return " ".join(f"{value:+} {name}" for name, value in coefficients.items())


def staircase(seed, hours, curved=False):
    """A chain of hours under a few capacities, which bound the columns in every way: from either
    side or both, with either sign, and beside constant bounds. `point` is feasible."""
    chance = random.Random(seed)
    draw = lambda low, high: round(chance.uniform(low, high), 2)  # noqa: E731
    point = {f"cap{k}": draw(1, 5) for k in range(3)}
    cost = {name: draw(0, 0.5) * hours for name in point}
    rows, bounds, squares = [], [f"{name} <= 9" for name in point], []

    def add_row(entries, relation):
        value = sum(point[name] * entry for name, entry in entries.items())
        room = {"=": 0, "<=": draw(0, 1), ">=": -draw(0, 1)}[relation]
        rows.append(f"{terms(entries)} {relation} {value + room:.4f}")

    for hour in range(hours):
        own = [f"x{hour}_{k}" for k in range(5)]
        for name in own:
            point[name], cost[name] = draw(-2, 2), draw(-1, 1)
            cap, limits = f"cap{chance.randrange(3)}", ["-inf", "inf"]
            for side, sign in enumerate([-1, 1]):
                kind = chance.choice(["constant", "row", "row", "both", "other"])
                if kind in ("constant", "both"):
                    limits[side] = point[name] + sign * draw(0, 2)
                if kind != "constant":
                    turn = chance.choice([-1, 1])
                    entries = {
                        name: turn * draw(0.5, 2),
                        cap: draw(0.1, 1) * chance.choice([-1, 1]),
                    }
                    if kind == "other":
                        entries = {name: entries[name], "cap0": -0.5}
                    add_row(entries, "<=" if sign * turn > 0 else ">=")
            bounds.append(f"{limits[0]} <= {name} <= {limits[1]}")
        for relation in ["=", "=", chance.choice(["<=", ">="])]:
            before = [f"x{hour - 1}_{chance.randrange(2)}"] if hour else []
            add_row({name: draw(0.2, 2) for name in chance.sample(own, 3) + before}, relation)
        if curved:
            squares.append(f"{own[0]} ^ 2 + {own[0]} * {own[1]} + {own[1]} ^ 2 + 3 {own[4]} ^ 2")
    add_row({f"x{hour}_3": 1 for hour in range(hours)} | {"cap1": 2}, "<=")
    objective = terms(cost) + (f" + [ {' + '.join(squares)} ] / 2" if curved else "")
    return "\n ".join(["Minimize", objective, "Subject To", *rows, "Bounds", *bounds, "End\n"])


@pytest.mark.parametrize("curved", [False, True], ids=["linear", "quadratic"])
def test_bounds_that_move_with_a_capacity_agree_with_highs(tmp_path, curved):
    for seed in range(3 if SHORT else 25):
        model = write(tmp_path, staircase(seed, 8 + 2 * seed, curved))
        summary = assert_ends_as([model], highs(model), tmp_path / str(seed))
        assert summary["method"] == "ipm" and summary["structure"]["variable_bounds"] > 0


@slow
def test_a_long_chain_falls_into_blocks_and_agrees_with_highs_on_three_ranks(tmp_path):
    model = write(tmp_path, staircase(1, 2000))
    summary = solve("solve", model, "--out", tmp_path, ranks=3)
    found = summary["structure"]
    assert (found["linking_columns"], found["linking_rows"]) == (3, 1)
    assert found["blocks"] >= 4 and 0 < found["separator_rows"] < 20 * found["blocks"]
    assert summary["objective"] == pytest.approx(highs(model), rel=1e-6)
    walras("verify", tmp_path)


@slow
def test_a_quadratic_chain_in_blocks_agrees_with_highs(tmp_path):
    model = write(tmp_path, staircase(2, 600, curved=True))
    summary = solve("solve", model, "--out", tmp_path, ranks=2)
    assert summary["structure"]["blocks"] > 1
    assert summary["objective"] == pytest.approx(highs(model), rel=1e-6)
    walras("verify", tmp_path)


@pytest.fixture(scope="module")
def month(tmp_path_factory):
    """Large enough for four blocks, and for rank 0 to part with the model while it is solved."""
    folder = tmp_path_factory.mktemp("month")
    model = energy(folder, 4, 720)
    summary = solve("solve", model, "--out", folder / "out")
    assert summary["structure"]["blocks"] == 4
    return model, folder / "out", summary


def same_tables(one, other):
    return all((one / name).read_text() == (other / name).read_text() for name in TABLES)


@slow
@pytest.mark.parametrize("ranks", [2, 3, 5])
def test_the_bits_do_not_depend_on_the_ranks(tmp_path, month, ranks):
    solve("solve", month[0], "--newton", "lapack", "--out", tmp_path, ranks=ranks)
    assert same_tables(tmp_path, month[1])


@slow
def test_a_run_resumed_on_other_ranks_gives_the_same_bits(tmp_path, month):
    solve("solve", month[0], "--max-iterations", 7, "--out", tmp_path, ranks=2, expect=4)
    solve("resume", tmp_path, "--max-iterations", month[2]["iterations"] - 1, ranks=3, expect=4)
    assert solve("resume", tmp_path)["iterations"] == month[2]["iterations"]
    assert same_tables(tmp_path, month[1])


@slow
def test_scalapack_takes_the_linking_columns(tmp_path, month):
    summary = solve("solve", month[0], "--newton", "scalapack", "--out", tmp_path, ranks=3)
    assert summary["scalapack_steps"] == summary["iterations"]
    assert summary["objective"] == pytest.approx(month[2]["objective"], rel=1e-6)
    walras("verify", tmp_path)


@slow
def test_mumps_agrees_with_highs_on_two_ranks(tmp_path):
    model = write(tmp_path, staircase(3, 60))
    words = ["solve", model, "--factor", "mumps", "--quiet", "--json"]
    alone = walras(*words, expect=2).stderr
    if "built without" in alone:
        pytest.skip("needs a build with MUMPS")
    assert "needs a launcher" in alone
    summary = json.loads(walras(*words, ranks=2).stdout)
    assert (summary["method"], summary["structure"]["factor"]) == ("ipm", "mumps")
    assert summary["objective"] == pytest.approx(highs(model), rel=1e-6)


def test_a_finished_run_goes_on_to_a_smaller_gap(tmp_path):
    model = energy(tmp_path, 2, 48)
    first = solve("solve", model, "--gap", 1e-4, "--checkpoint-every", 1, "--out", tmp_path)
    second = solve("resume", tmp_path, "--gap", first["gap"] / 100)
    assert second["status"] == "optimal" and second["gap"] <= first["gap"] / 100
    walras("verify", tmp_path)


def test_convex_takes_the_same_steps_on_a_linear_model(tmp_path):
    model = energy(tmp_path, 2, 48)
    for command in ["solve", "convex"]:
        solve(command, model, "--out", tmp_path / command)
    assert same_tables(tmp_path / "solve", tmp_path / "convex")


def test_convex_resumes_each_method_from_its_own_checkpoint(tmp_path):
    """A warm start takes the method for smooth models, as every earlier release did for an LP."""
    model = write(tmp_path, staircase(4, 10))
    solve("convex", model, "--gap", 1e-2, "--out", tmp_path / "rough")
    for name, more in [("barrier", []), ("smooth", ["--warm-start", tmp_path / "rough"])]:
        solve("convex", model, *more, "--max-iterations", 1, "--out", tmp_path / name, expect=4)
        with h5py.File(tmp_path / name / "checkpoint.h5") as file:
            assert ("barrier_progress" in file["master"]) == (name == "barrier")
        summary = solve("resume", tmp_path / name, "--max-iterations", 99)
        assert summary["objective"] == pytest.approx(highs(model), rel=1e-6)


def test_equations_without_any_bound_are_solved(tmp_path):
    """The least of the squares under x + y + z = 3 and x - y + w = 0 has all at 1 but w."""
    text = """Minimize
     [ x ^ 2 + y ^ 2 + z ^ 2 + w ^ 2 ] / 2
    Subject To
     x + y + z = 3
     x - y + w = 0
    Bounds
     x free
     y free
     z free
     w free
    End
    """
    assert assert_ends_as([write(tmp_path, text)], 1.5, tmp_path)["method"] == "ipm"


@slow
@pytest.mark.parametrize("name", ["z3h168", "z21h168"])
def test_models_that_pypsa_wrote_reach_their_known_optima(tmp_path, name):
    known, model = published("energy", name), tmp_path / "model.lp"
    make = [sys.executable, public("energy", "make_model.py"), *known["made_from"].split(), model]
    subprocess.run(make, check=True, capture_output=True)
    summary = solve("solve", model, "--out", tmp_path, ranks=2)
    assert (summary["method"], summary["status"]) == ("ipm", "optimal")
    assert summary["objective"] == pytest.approx(float(known["value"]), rel=1e-6)
    walras("verify", tmp_path)
