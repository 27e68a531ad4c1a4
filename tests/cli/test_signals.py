"""Signals that come while the run cannot answer: in another library, or in a long pass."""

import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from cluster import wait_until
from faults import children
from harness import command, environment, slow, walras
from programs import write_wide_tree

pytestmark = slow


def signal_set(task, name):
    bits = int(re.search(rf"{name}:\s*(\w+)", (task / "status").read_text())[1], 16)
    return {number for number in signal.Signals if bits >> (number - 1) & 1}


def road_grid(folder):
    words = ["generate", "traffic", "--nodes", 40000, "--zones", 4, "--out", folder]
    return ["traffic", *walras(*words).stdout.splitlines()[:2], "--master", "frank-wolfe"]


def model_without_dec(folder):
    walras("generate", "blocks", "--factories", 1000, "--out", folder)
    (folder / "factories.dec").unlink()
    return ["blocks", folder / "factories.lp"]


@pytest.mark.parametrize("problem", [road_grid, model_without_dec])
def test_sigterm_during_metis_interrupts_the_run(tmp_path, problem):
    words = command(*problem(tmp_path), "--gap", 0, "--out", tmp_path / "out")
    with subprocess.Popen(words, env=environment(), stderr=subprocess.PIPE, text=True) as run:
        # Without MPI, only METIS catches SIGABRT.
        wait_until(lambda: signal.SIGABRT in signal_set(Path(f"/proc/{run.pid}"), "SigCgt"))
        run.terminate()
        messages = run.communicate(timeout=60)[1]
    assert run.returncode == 75, messages
    assert (tmp_path / "out/checkpoint.h5").exists()


def test_only_the_main_thread_takes_signals_and_metis_leaves_their_handlers_whole(tmp_path):
    """METIS would leave a handler that serves once, so that a second SIGTERM kills."""
    words = command(*road_grid(tmp_path), "--gap", 0, "--out", tmp_path / "out", ranks=1)
    variables = environment(ranks=1) | {"OPENBLAS_NUM_THREADS": "2"}
    with subprocess.Popen(words, env=variables, stderr=subprocess.PIPE, text=True) as run:
        next(line for line in run.stderr if line.split()[:1] == ["1"])
        [rank] = children(run.pid)
        others = [t for t in Path(f"/proc/{rank}/task").iterdir() if t.name != str(rank)]
        blocked = [signal_set(task, "SigBlk") for task in others]
        os.kill(rank, signal.SIGTERM)
        wait_until(lambda: signal.SIGTERM not in signal_set(Path(f"/proc/{rank}"), "ShdPnd"))
        os.kill(rank, signal.SIGTERM)
        messages = run.communicate(timeout=60)[1]
    assert run.returncode == 75, messages
    assert len(blocked) > 1
    assert all({signal.SIGTERM, signal.SIGINT} <= each for each in blocked)


def test_a_signalled_rank_does_not_wait_for_one_that_has_noted_its_exit(tmp_path):
    words = ["stochastic", write_wide_tree(tmp_path, 100), "--sample", 10**7, "--out", tmp_path]
    variables = environment(ranks=2) | {"WALRAS_EXIT_FILE": str(tmp_path / "code")}
    with subprocess.Popen(command(*words, ranks=2), env=variables) as run:
        wait_until((tmp_path / ".lock").exists)
        (tmp_path / "code").write_text("75\n")
        os.kill(children(run.pid)[1], signal.SIGTERM)
        try:
            assert run.wait(timeout=60) == 75
        finally:
            run.terminate()
