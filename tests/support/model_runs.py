"""What the tests of `walras solve` share."""

import highspy
import pytest
from harness import solve, walras

TABLES = ["decisions.csv", "prices.csv", "reduced_costs.csv", "rows.csv"]


def write(folder, text, name="model.lp"):
    (folder / name).write_text(text)
    return folder / name


def highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.readModel(str(path))
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


def energy(folder, zones, hours, *more):
    walras("generate", "solve", "--zones", zones, "--hours", hours, "--out", folder, *more)
    return folder / "energy.lp"


def assert_ends_as(words, optimum, out, has_certificate=True):
    """Returns the summary of a run that has found the optimum, or proven that there is none."""
    if isinstance(optimum, str):
        summary = solve("solve", *words, "--out", out, expect=3)
        assert summary["status"] == optimum, out
    else:
        summary, size = solve("solve", *words, "--out", out), max(1, abs(optimum))
        assert summary["status"] == "optimal", out
        assert summary["objective"] == pytest.approx(optimum, abs=1e-6 * size), out
        assert summary["lower_bound"] - 1e-7 * size <= optimum, out
        assert summary["upper_bound"] + 1e-7 * size >= optimum, out
    if optimum != "infeasible" or has_certificate:
        walras("verify", out)
    return summary
