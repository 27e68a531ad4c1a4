"""The couple command: users' models and programs, and programs that misbehave."""

import json
import os
import re
import runpy
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pyomo.environ as pyo
import pytest
from couplings import invent_linear, invent_smooth, part, questions, regions_in_one_piece, write_job
from harness import (
    DATA,
    SHORT,
    TOP,
    command,
    environment,
    refusal,
    slow,
    solve,
    table,
    walras,
)
from tampering import unnoticed

SEEDS = range(2 if SHORT else 6)
REGIONS = TOP / "configs/regions.ini"


def column(folder, name, key):
    return [float(row[key]) for row in table(folder / f"{name}.csv")]


def small_job(folder, *keys, files=False, **fault):
    """The least of (g - 3)^2 with g + g^2 / 2 <= 1.5 is 4, at g = 1, where g has the price 4."""
    simulator = {"outcomes": {"heat": {"g": [1, 1]}}, **fault}
    return write_job(
        folder,
        "g",
        part(folder, "block", "firm", {"goods": {"g": [2, 3]}}, files=files),
        part(folder, "simulator", "air", simulator, "limit = heat <= 1.5", *keys, files=files),
    )


def assert_have_ended(hung):
    def runs(pid):
        try:
            return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
        except (FileNotFoundError, ProcessLookupError):
            return False

    pids, deadline = hung.read_text().split(), time.monotonic() + 20
    assert pids
    while any(map(runs, pids)):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_the_example_matches_its_one_piece_solution_in_30_rounds(tmp_path):
    simulate = runpy.run_path(TOP / "configs/regions/warming.py")["simulate"]
    cost, emissions = regions_in_one_piece(simulate, 2)
    summary = solve("couple", REGIONS, "--out", tmp_path)
    assert summary["objective"] == pytest.approx(cost, rel=1e-6)
    assert column(tmp_path, "goods", "total") == pytest.approx(emissions, abs=1e-2)
    assert summary["rounds"] <= 30
    assert summary["optimum"] == "local" and summary["lower_bound"] is None
    assert (summary["method"], summary["stop_reason"]) == ("accpm", "estimate")
    walras("verify", tmp_path)


def test_the_manual_s_example_runs_as_written(tmp_path):
    """Both decades cut alike, down to the emissions that give 2 K."""
    blocks = re.findall(r"```\w+\n(.*?)```", (TOP / "docs/couple.md").read_text(), re.DOTALL)
    for name, text in zip(["economy.py", "climate.py", "job.ini"], blocks, strict=True):
        (tmp_path / name).write_text(text)
    cut = (80 - (280 * 2 ** (2 / 3) - 420) / 0.6) / 2
    assert solve("couple", tmp_path / "job.ini")["objective"] == pytest.approx(20 * cut**2, 2e-6)


@slow
def test_fair_is_held_to_its_limit(tmp_path):
    summary = solve("couple", TOP / "configs/regions/fair/fair.ini", "--out", tmp_path)
    assert summary["status"] == "optimal"
    assert max(column(tmp_path, "limits", "value")) == pytest.approx(1.8, abs=1e-5)


@pytest.mark.parametrize("seed", range(4 if SHORT else 30))
def test_linear_models_match_highs(tmp_path, seed):
    job, optimum = invent_linear(seed, tmp_path)
    if isinstance(optimum, str):
        summary = solve("couple", job, expect=3)
        assert (summary["status"], summary["stop_reason"]) == (optimum, "certificate")
        return
    summary = solve("couple", job, "--out", tmp_path)
    assert summary["lower_bound"] - 1e-7 <= optimum <= summary["upper_bound"] + 1e-7
    assert summary["gap"] <= 1e-6
    walras("verify", tmp_path)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_convex_simulator_with_gradients_gives_bounds(tmp_path, seed):
    job, optimum = invent_smooth(seed, tmp_path, bend=1, gradients=True, convex=True)
    summary = solve("couple", job, "--out", tmp_path)
    assert summary["lower_bound"] <= optimum * (1 + 1e-8) and summary["gap"] <= 1e-6
    assert summary["upper_bound"] >= optimum * (1 - 1e-8)
    walras("verify", tmp_path)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mildly_concave_simulator_gets_shifted_cuts_and_no_bound(tmp_path, seed):
    job, optimum = invent_smooth(seed, tmp_path, bend=-0.1, gradients=seed % 2, convex=True)
    summary = solve("couple", job)
    assert summary["objective"] == pytest.approx(optimum, rel=1e-5, abs=1e-5)
    assert summary["lower_bound"] is None and summary["shifted_cuts"] > 0


def nl_block(folder, name, objective, *rows):
    m = pyo.ConcreteModel()
    m.g, m.x = pyo.Var(bounds=(0, None), initialize=1), pyo.Var(initialize=1)
    m.goal = pyo.Objective(expr=objective(m), sense=pyo.maximize)
    m.rule = pyo.Constraint(range(len(rows)), rule=lambda m, i: rows[i](m))
    m.write(str(folder / f"{name}.nl"), io_options={"symbolic_solver_labels": True})
    return f"[block {name}]\nmodel = {name}.nl\n"


@pytest.mark.parametrize("ranks", [0, 2])
def test_nl_models_that_want_ever_more_share_a_good(tmp_path, ranks):
    """2 sqrt(a) + 4 sqrt(b) with a + b <= 5 is at most 10, at a = 1 and the price 1."""
    job = write_job(
        tmp_path,
        "g\nlimit = g <= 5",
        nl_block(tmp_path, "a", lambda m: 2 * m.x, lambda m: m.x**2 <= m.g),
        nl_block(tmp_path, "b", lambda m: 4 * pyo.sqrt(m.g) - m.x**2),
    )
    summary = solve("couple", job, "--out", tmp_path, ranks=ranks)
    assert summary["lower_bound"] <= -10 + 1e-8 and summary["objective"] == pytest.approx(-10, 1e-6)
    assert column(tmp_path, "goods", "price") == pytest.approx([1], abs=2e-3)
    assert column(tmp_path, "quantities", "quantity") == pytest.approx([1, 4], abs=1e-2)
    walras("verify", tmp_path)


def test_a_nonlinear_equality_is_named(tmp_path):
    block = nl_block(tmp_path, "a", lambda m: m.x, lambda m: m.x**2 == m.g)
    assert "rule[0]" in refusal("couple", write_job(tmp_path, "g\nlimit = g <= 5", block))


@pytest.mark.parametrize(("files", "ranks"), [(False, 0), (True, 2)])
def test_programs_answer_by_lines_or_by_files(tmp_path, files, ranks):
    summary = solve("couple", small_job(tmp_path, files=files), "--out", tmp_path, ranks=ranks)
    assert summary["objective"] == pytest.approx(4, rel=2e-6)
    assert column(tmp_path, "goods", "price") == pytest.approx([4], rel=2e-3)


def test_ranks_and_a_resume_change_no_bit(tmp_path):
    solve("couple", REGIONS, "--out", tmp_path / "whole")
    solve("couple", REGIONS, "--max-iterations", 5, "--out", tmp_path, ranks=3, expect=4)
    solve("resume", tmp_path, ranks=2)
    assert table(tmp_path / "decisions.csv") == table(tmp_path / "whole/decisions.csv")


@pytest.mark.parametrize(
    ("fault", "files", "cause"),
    [
        ("crash", False, "killed by signal 9"),
        ("exit", True, "exited with code 7"),
        ("hang", False, "no answer within 0.5 s"),
        ("Segmentation fault", False, 'answered "Segmentation fault"'),
        ('{"outcomes": {"heat": NaN}}', True, "NaN"),
        ('{"outcomes": {"cold": 1}}', False, 'a number for "heat"'),
    ],
)
def test_a_failing_simulator_is_retried_and_no_answer_is_paid_twice(tmp_path, fault, files, cause):
    limit = ["timeout = 0.5"] * (fault == "hang")
    job = small_job(
        tmp_path, "retries = 1", *limit, files=files, fault=fault, fails_from=4, fails_to=5
    )
    told = walras("couple", job, "--out", tmp_path / "out", expect=1).stderr
    asked = questions(tmp_path, "air")
    assert len(asked) == 5 and asked[3] == asked[4]
    for words in ("simulator air: try 2 of 2", cause, asked[4], "last words"):
        assert words in told
    if fault == "hang":
        assert_have_ended(tmp_path / "air.json.hung")
    assert solve("resume", tmp_path / "out")["objective"] == pytest.approx(4, rel=2e-6)
    assert not set(asked[:3]) & set(questions(tmp_path, "air")[5:])


def test_one_failure_is_only_a_warning(tmp_path):
    summary = solve("couple", small_job(tmp_path, fault="crash", fails_from=3, fails_to=3))
    assert summary["repeated_calls"] == 1 and summary["objective"] == pytest.approx(4, rel=2e-6)


@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 75), (signal.SIGKILL, -9)])
def test_a_run_that_is_ended_leaves_no_child_and_loses_no_answer(tmp_path, number, code):
    job, hung = (
        small_job(tmp_path, fault="hang", fails_from=4, fails_to=4),
        tmp_path / "air.json.hung",
    )
    words = command("couple", job, "--quiet", "--out", tmp_path / "out")
    with subprocess.Popen(words, env=environment()) as run:
        while not hung.exists() or len(hung.read_text().split()) < 2:
            assert run.poll() is None
            time.sleep(0.01)
        os.kill(run.pid, number)
        assert run.wait(60) == code
    assert_have_ended(hung)
    assert solve("resume", tmp_path / "out")["objective"] == pytest.approx(4, rel=2e-6)
    asked = questions(tmp_path, "air")
    assert not set(asked[:3]) & set(asked[4:])


def test_a_command_is_not_given_to_a_shell(tmp_path):
    job = write_job(tmp_path, "g\nlimit = g <= 1", "[block a]\nprogram = echo $(touch x) > y\n")
    assert "$(touch x) > y" in walras("couple", job, "--retries", 0, expect=1, cwd=tmp_path).stderr
    assert not (tmp_path / "x").exists() and not (tmp_path / "y").exists()


def test_a_block_that_maximises_is_found_out(tmp_path):
    block = part(tmp_path, "block", "firm", {"goods": {"g": [2, 3]}, "sign": -1})
    assert "Does it minimise" in refusal("couple", write_job(tmp_path, "g\nlimit = g <= 1", block))


def test_a_limit_out_of_reach_is_named(tmp_path):
    shutil.copytree(TOP / "configs/regions", tmp_path / "regions")
    (tmp_path / "job.ini").write_text(REGIONS.read_text().replace("<= 2", "<= 1"))
    summary = solve("couple", tmp_path / "job.ini", expect=3)
    assert "warming_" in summary["cause"] and summary["stop_reason"] == "estimate"


@pytest.mark.parametrize(("money", "unit"), [(1e-3, 1e9), (1e12, 1e9), (1e11, 1e-4), (1, 1e-6)])
def test_a_program_may_count_in_any_units(tmp_path, money, unit):
    """The least of (g - 3)^2 with g <= 1 is 4, at the price 4."""
    block = part(tmp_path, "block", "firm", {"goods": {"g": [2 * money / unit**2, 3 * unit]}})
    job = write_job(tmp_path, f"g\nlimit = g <= {unit}", block)
    summary = solve("couple", job, "--out", tmp_path)
    assert summary["objective"] == pytest.approx(4 * money, rel=1e-6, abs=1e-6)
    assert summary["stop_reason"] == "gap"
    walras("verify", tmp_path)


def lp_block(folder, objective, row, bounds):
    text = f"Minimize\n obj: {objective}\nSubject To\n r: {row}\nBounds\n {bounds}\nEnd\n"
    (folder / "a.lp").write_text(text)
    return "[block a]\nmodel = a.lp\n"


@pytest.mark.parametrize(("most", "status"), [(1, "infeasible"), (2, "unbounded")])
def test_a_ray_proves_nothing_without_a_feasible_point(tmp_path, most, status):
    block = lp_block(tmp_path, "- x + g", "x + g >= 1", "g >= 2")
    summary = solve("couple", write_job(tmp_path, f"g\nlimit = g <= {most}", block), expect=3)
    assert (summary["status"], summary["stop_reason"]) == (status, "certificate")


@pytest.mark.parametrize(("objective", "status"), [("- g", "stalled"), ("- x", "unbounded")])
def test_a_simulator_s_flat_tangent_does_not_make_a_cost_unbounded(tmp_path, objective, status):
    """The limit g^2 / 2 <= 2 has no slope at 0, and yet it bounds g. Nothing bounds x."""
    spec = {"outcomes": {"heat": {"g": [0, 1]}}, "gradients": True}
    simulator = part(tmp_path, "simulator", "air", spec, "limit = heat <= 2", "convex = yes")
    job = write_job(tmp_path, "g", lp_block(tmp_path, objective, "x + g >= 0", "g >= 0"), simulator)
    assert solve("couple", job, expect=4 if status == "stalled" else 3)["status"] == status


@pytest.mark.parametrize("ranks", [0, 2])
def test_linear_models_are_solved_as_one_if_the_prices_do_not_settle(tmp_path, ranks):
    """The price 1e12 of one more unit hides a gap of 1e-6 in its rounding."""
    block = lp_block(
        tmp_path, "x + 1e12 s - 1e12 t", "x + s - t + g = 8", "x <= 0\n t <= 1\n x >= 0"
    )
    job = write_job(tmp_path, "g\nlimit = g <= 8", block)
    done = walras("couple", job, "--json", "--out", tmp_path, ranks=ranks)
    summary = json.loads(done.stdout)
    assert (summary["method"], summary["objective"]) == ("simplex", 0)
    assert "as one LP" in done.stderr
    walras("verify", tmp_path)


@pytest.mark.parametrize("kind", ["models", "programs"])
def test_verify_notices_any_change(tmp_path, kind):
    job = invent_linear(1, tmp_path)[0] if kind == "models" else small_job(tmp_path)
    solve("couple", job, "--out", tmp_path / "out")
    passed_over = ["summary.json: repeated_calls", "summary.json: simulator_calls"]
    # Without a lower bound, a last row that claims less than the summary is no fault.
    passed_over += ["history.csv: upper_bound"] * (kind == "programs")
    assert unnoticed(tmp_path / "out", skip=passed_over) == []


def test_verify_notices_a_changed_decision_and_a_false_bound(tmp_path):
    job, _ = invent_smooth(0, tmp_path, bend=1, gradients=True, convex=True)
    summary = solve("couple", job, "--out", tmp_path)
    summary["lower_bound"] *= 1.01
    (tmp_path / "summary.json").write_text(json.dumps(summary))
    assert "prove only" in refusal("verify", tmp_path)
    solve("couple", REGIONS, "--out", tmp_path)
    header, first, *rest = (tmp_path / "decisions.csv").read_text().splitlines()
    (tmp_path / "decisions.csv").write_text(
        "\n".join([header, first.rsplit(",", 1)[0] + ",0", *rest])
    )
    assert "block north" in refusal("verify", tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[block a]\nprogram = x\nprogam = y", "job.ini:5"),
        ("[block a]\nprogram = 'x", "job.ini:4: found no closing '"),
        ("[block a]\nprogram = x {input}", "job.ini:4: the program of a needs both"),
        ("limit = h <= 1\n[block a]\nprogram = x", "job.ini:3: found h, expected one of the goods"),
        ("limit = g <= one", "job.ini:3"),
        ("goods = h{3..1}", "job.ini:3"),
        ("[block a]\nprogram = x\n[simulator b]\nprogram = y", "b needs a limit"),
        ("limit = g <= 1\n[block a]\nprogram = ./absent", "./absent"),
    ],
)
def test_a_bad_job_is_refused(tmp_path, text, message):
    assert message in refusal("couple", write_job(tmp_path, "g", text))


@pytest.mark.parametrize("sample", sorted(DATA.glob("format-*/couple")))
def test_stored_files_still_open(tmp_path, sample):
    """Two plants cut 3 tonnes: one at most 2 at the cost 1 each, and the other at 4 each."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    walras("verify", tmp_path, sample / "job.ini")
    assert solve("resume", tmp_path, sample / "job.ini")["objective"] == pytest.approx(6, rel=1e-6)
