"""Runs mpi-sppy's progressive hedging on a two-stage SMPS program, with HiGHS, and prints JSON."""

import argparse
import contextlib
import json
import sys
import time
from pathlib import Path
from typing import Any

import equivalent
import pyomo.environ as pyomo
from mpisppy.opt.ph import PH
from mpisppy.utils.sputils import attach_root_node
from scipy import sparse


def scenario_model(core: equivalent.Core, leaf: equivalent.Node) -> Any:
    highs, root = equivalent.quiet_highs(), equivalent.Node(None, 1, {})
    equivalent.add_stage(highs, core, 0, [root])
    equivalent.add_stage(highs, core, 1, [equivalent.Node(root, 1, leaf.changes)])
    highs.ensureRowwise()
    lp, first = highs.getLp(), range(core.first_column[1])
    by_rows = lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_
    matrix = sparse.csr_array(by_rows, shape=(lp.num_row_, lp.num_col_))
    model = pyomo.ConcreteModel()
    model.x, model.rows = pyomo.Var(range(lp.num_col_)), pyomo.ConstraintList()
    for j, (_, lower, upper, integer) in enumerate(core.by_column.T):
        binary = integer and (lower, upper) == (0, 1)
        model.x[j].domain = pyomo.Binary if binary else pyomo.Integers if integer else pyomo.Reals
        model.x[j].bounds = lower, upper
    for i, (lower, upper) in enumerate(zip(lp.row_lower_, lp.row_upper_, strict=True)):
        row = matrix[[i]]
        terms = sum(a * model.x[j] for j, a in zip(row.indices, row.data, strict=True))
        model.rows.add((lower, terms, upper))
    costs = [cost * model.x[j] for j, cost in enumerate(lp.col_cost_)]
    model.cost = pyomo.Objective(expr=sum(costs))
    attach_root_node(model, sum(costs[j] for j in first), [model.x[j] for j in first])
    model._mpisppy_probability = leaf.probability
    return model


def hedge(path: Path, rho: float, time_limit: float) -> dict[str, float]:
    core = equivalent.Core(path)
    leaves = equivalent.nodes_of_scenarios(core, equivalent.data_lines(path.with_suffix(".sto")))[1]
    models = {f"scenario{k}": scenario_model(core, leaf) for k, leaf in enumerate(leaves)}
    # HiGHS takes no quadratic term with integer columns.
    binary = all(model.x[0].is_binary() for model in models.values())
    options = {
        "solver_name": "appsi_highs",
        "PHIterLimit": 1000,
        "defaultPHrho": rho,
        "convthresh": 1e-4,
        "time_limit": time_limit,
        "linearize_binary_proximal_terms" if binary else "linearize_proximal_terms": True,
        "iter0_solver_options": {},
        "iterk_solver_options": {},
    } | dict.fromkeys(["verbose", "display_progress", "display_timing"], False)
    start = time.process_time()
    hedging = PH(options, list(models), models.get)
    spread, objective, _ = hedging.ph_main()
    bound = hedging.post_solve_bound(solver_options={})
    seconds = time.process_time() - start
    return {"objective": objective, "lower_bound": bound, "spread": spread, "seconds": seconds}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("core", type=Path)
    parser.add_argument("--rho", type=float, default=1)
    parser.add_argument("--time-limit", type=float, default=600)
    arguments = parser.parse_args()
    with contextlib.redirect_stdout(sys.stderr):
        found = hedge(arguments.core, arguments.rho, arguments.time_limit)
    print(json.dumps(found))


if __name__ == "__main__":
    main()
