"""Run by test_install.py, in a fresh environment: alone, or on each of several ranks."""

import os
import signal
import tempfile
from pathlib import Path

import numpy as np
import pytest
from mpi4py import MPI
from scipy.optimize import linprog

import walras

DATA = Path(__file__).parents[1] / "data"
COMM = MPI.COMM_WORLD
TARGET = np.array([1.0, -2.0, 3.0])


def distance(x, block):
    apart = x[block] - TARGET[block]
    return walras.Cut(abs(apart), [np.sign(apart)], index=[block])


def all_ranks_get_the_proven_optimum():
    result = walras.minimise(distance, 3, 3, lower=-1.5, upper=1.5, comm=COMM)
    assert result.lower_bound <= 2 <= result.upper_bound <= result.lower_bound + 2.1e-6
    assert result.x == pytest.approx([1, -1.5, 1.5], abs=1e-5)


def all_ranks_learn_of_an_estimate_or_a_stall():
    def gentle(x, block):
        weight, apart = [1, 1e-7][block], x[block] - [1, 1e8][block]
        return walras.Cut(
            weight * (abs(apart) + apart / 3), [weight * (np.sign(apart) + 1 / 3)], index=[block]
        )

    for newton in "lapack", "scalapack":
        result = walras.minimise(gentle, 2, 2, newton=newton, comm=COMM)
        assert (result.status, result.objective) == ("optimal", pytest.approx(0, abs=2e-6))
        assert result.stop_reason == ("estimate" if result.lower_bound is None else "gap")
    result = walras.minimise(
        lambda x, _: walras.Cut(x @ x, 2 * x, "inexact"), 2, start=1, comm=COMM
    )
    assert (result.status, result.stop_reason) == ("stalled", "no_progress")
    assert "inexact" in result.cause


def an_exception_comes_back_on_every_rank():
    def oracle(x, block):
        return distance(x, block) if block < 2 else {}["missing"]

    with pytest.raises(KeyError, match="missing"):
        walras.minimise(oracle, 3, 3, comm=COMM)
    with pytest.raises(walras.WalrasError, match="block 0, iteration 1: the slope has 2"):
        walras.minimise(lambda x, _: (0, [1, 1]), 3, comm=COMM)


def ctrl_c_on_one_rank_ends_all():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it

    def oracle(x, block):
        if block == 2:
            os.kill(os.getpid(), signal.SIGINT)
        return distance(x, block)

    with pytest.raises(KeyboardInterrupt):
        walras.minimise(oracle, 3, 3, comm=COMM)


def steps_and_the_oracle_s_state_survive_a_checkpoint():
    loaded = {}
    state = (lambda block: bytes([0, block]), loaded.__setitem__)
    with tempfile.TemporaryDirectory() as folder:
        first = walras.Solver(3, 3, state=state)
        x = first.ask()
        first.tell(distance(x, block) for block in range(3))
        first.save(folder)
        result = walras.Solver(3, 3, state=state, resume=folder).solve(distance)
    assert loaded == {block: bytes([0, block]) for block in range(3)}
    assert result.x == pytest.approx(TARGET, abs=1e-5)


def checkpoints_of_every_format_version_still_open():
    """Each sample is the second iteration on the three distances."""
    samples = sorted(DATA.glob("format-*/library"))
    assert samples
    for sample in samples:
        assert walras.minimise(distance, 3, 3, resume=sample, max_iterations=1).iterations == 2
        result = walras.minimise(distance, 3, 3, resume=sample, comm=COMM)
        assert result.x == pytest.approx(TARGET, abs=1e-5)


def check_regression(seed):
    """Least absolute deviations, with a box and equalities in every combination."""
    draw = np.random.default_rng(seed)
    n, m = 5, 15
    size = 10 ** (draw.uniform(-1, 1, n) + draw.choice([-2, 0, 3]))
    matrix, data = draw.normal(size=(m, n)) / size, 10 * draw.normal(size=m)
    box = 4 * size if seed % 2 else np.full(n, np.inf)
    rows = draw.normal(size=(seed // 2 % 3, n)) / size
    sides = rows @ (size * draw.uniform(-1, 1, n))
    optimum = linprog(
        np.r_[np.zeros(n), np.ones(2 * m)],
        A_eq=np.block([[matrix, np.eye(m), -np.eye(m)], [rows, np.zeros((len(rows), 2 * m))]]),
        b_eq=np.r_[data, sides],
        bounds=[*zip(-box, box, strict=True), *[(0, None)] * (2 * m)],
    ).fun

    def oracle(x, block):
        errors = matrix[block::3] @ x - data[block::3]
        return abs(errors).sum(), np.sign(errors) @ matrix[block::3]

    result = walras.minimise(
        oracle, n, 3, lower=-box, upper=box, equalities=(rows, sides), comm=COMM
    )
    assert result.status == "optimal", seed
    assert result.objective == pytest.approx(optimum, rel=1.1e-6), seed
    assert not seed % 2 or result.lower_bound <= optimum * (1 + 1e-9), seed


def badly_scaled_regressions_match_a_linear_program():
    for seed in range(60):
        check_regression(seed)


def a_rank_may_launch_ranks_of_its_own():
    os.environ.update(OMPI_MCA_rmaps_base_oversubscribe="1")
    if COMM.rank == 0:
        assert walras.convex(DATA / "cases/two_blocks.nl", ranks=2).summary["ranks"] == 2


def a_family_is_one_call():
    cases = DATA / "cases"
    run = walras.traffic(cases / "parallel_net.tntp", cases / "parallel_trips.tntp", gap=1e-12)
    assert run.summary["objective"] == pytest.approx(9)
    assert run.tables["link_flows"]["flow"].sum() == pytest.approx(4)
    depots = walras.pmedian(DATA.parents[1] / "configs/villages/villages.csv", p=40)
    assert depots.summary["objective"] == 0
    assert depots.tables["medians"]["name"][0] == "Ashford"
    plan = walras.stochastic(DATA.parents[1] / "configs/expansion/expansion.cor")
    assert plan.tables["decisions"]["column"][0] == "build1"
    shares = walras.blocks(DATA.parents[1] / "configs/factories/factories.lp")
    assert shares.tables["prices"]["row"][0] == "demand1"
    least = walras.convex(DATA / "cases/two_blocks.nl")
    assert least.tables["prices"]["price"] == pytest.approx([-4], abs=0.01)
    world = walras.climate(DATA.parents[1] / "configs/dice.ini")
    assert world.tables["iamc"]["Variable"][0] == "Price|Carbon"
    regions = walras.couple(DATA.parents[1] / "configs/regions.ini")
    assert regions.tables["limits"]["value"].max() == pytest.approx(2)
    with pytest.raises(walras.WalrasError, match="nowhere"):
        walras.flow("nowhere")


def arrays_are_solved_in_this_process():
    result = walras.solve_lp([2, 3], [[1, 1]], 4, upper=3, comm=MPI.COMM_WORLD)
    assert result.objective == pytest.approx(9)


all_ranks_get_the_proven_optimum()
all_ranks_learn_of_an_estimate_or_a_stall()
an_exception_comes_back_on_every_rank()
ctrl_c_on_one_rank_ends_all()
steps_and_the_oracle_s_state_survive_a_checkpoint()
checkpoints_of_every_format_version_still_open()
a_family_is_one_call()
arrays_are_solved_in_this_process()
a_rank_may_launch_ranks_of_its_own()
badly_scaled_regressions_match_a_linear_program()
