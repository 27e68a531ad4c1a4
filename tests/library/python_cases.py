"""Run by test_install.py, in a fresh environment: alone, or on each of several ranks."""

import os
import signal
import sys
import tempfile
from pathlib import Path

import numpy as np
import pytest
from mpi4py import MPI

import walras

COMM = MPI.COMM_WORLD
TARGET = np.array([1.0, -2.0, 3.0])


def distance(x, block):
    apart = x[block] - TARGET[block]
    return walras.Cut(abs(apart), [np.sign(apart)], index=[block])


def all_ranks_get_the_proven_optimum():
    result = walras.minimise(distance, 3, 3, lower=-1.5, upper=1.5, comm=COMM)
    assert result.lower_bound <= 2 <= result.upper_bound <= result.lower_bound + 2.1e-6
    assert result.x == pytest.approx([1, -1.5, 1.5], abs=1e-5)


def an_exception_comes_back_on_every_rank():
    def oracle(x, block):
        return distance(x, block) if block < 2 else {}["missing"]

    with pytest.raises(KeyError, match="missing"):
        walras.minimise(oracle, 3, 3, comm=COMM)
    with pytest.raises(walras.WalrasError, match="block 0, iteration 1: the slope has 2"):
        walras.minimise(lambda x, _: (0, [1, 1]), 3, comm=COMM)


def ctrl_c_on_one_rank_ends_all():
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


def a_family_is_one_call():
    cases = Path(sys.argv[1])
    run = walras.traffic(cases / "parallel_net.tntp", cases / "parallel_trips.tntp", gap=1e-12)
    assert run.summary["objective"] == pytest.approx(9)
    assert run.tables["link_flows"]["flow"].sum() == pytest.approx(4)
    with pytest.raises(walras.WalrasError, match="nowhere"):
        walras.flow("nowhere")


all_ranks_get_the_proven_optimum()
an_exception_comes_back_on_every_rank()
ctrl_c_on_one_rank_ends_all()
steps_and_the_oracle_s_state_survive_a_checkpoint()
a_family_is_one_call()
