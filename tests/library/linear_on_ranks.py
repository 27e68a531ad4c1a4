"""Run on two ranks by test_linear_models.py."""

import signal

import pytest
from mpi4py import MPI

import walras

world = MPI.COMM_WORLD
model = walras.LinearModel([2, 3], [[1, 1]], 4, upper=3)
for comm, ranks in (world, 2), (None, 1), (MPI.COMM_SELF, 1), (world, 2):
    result = model.solve(comm=comm)
    assert (result.summary["ranks"], result.objective) == (ranks, pytest.approx(9))
    assert result.x == pytest.approx([3, 1], abs=1e-5)
for method in "whole", "saddle":
    assert model.solve(comm=world, method=method).prices == pytest.approx([3], abs=1e-4)

# What goes wrong on one rank is raised on both, and neither is left waiting.
with pytest.raises(walras.InputError, match="other options"):
    model.solve(comm=world, gap=[1e-4, 1e-5][world.rank])
with pytest.raises(walras.InputError, match="gap"):
    model.solve(comm=world, gap=[1e-4, "wide"][world.rank])
with pytest.raises(ZeroDivisionError):
    model.solve(comm=world, progress=lambda _: 1 / 0)
with pytest.raises(KeyboardInterrupt):
    model.solve(comm=world, progress=lambda _: signal.raise_signal(signal.SIGINT))
model.update(upper=1)
with pytest.raises(walras.InfeasibleError):
    model.solve(comm=world)
model.update(upper=2.5, integer=True, row_lower=3.5)
assert list(model.solve(comm=world).x) == [2, 2]
