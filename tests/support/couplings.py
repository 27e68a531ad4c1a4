"""Invents jobs for couple, and has SciPy solve them in one piece."""

import json
import random
import sys
from math import inf

import highspy
import numpy as np
from harness import TOP
from programs import NATURAL, Model, invent_columns, invent_row, penalise
from scipy.linalg import block_diag
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, minimize
from scipy.sparse import csc_array

PARTS = TOP / "tests/support/parts.py"


def part(folder, kind, name, spec, *keys, files=False):
    """Writes the program's specification, and returns its section."""
    (folder / f"{name}.json").write_text(json.dumps(spec))
    words = f'"{sys.executable}" -S "{PARTS}" {name}.json' + " {input} {output}" * files
    return "\n".join([f"[{kind} {name}]", f"program = {words}", *keys, ""])


def questions(folder, name):
    return (folder / f"{name}.json.log").read_text().splitlines()


def write_job(folder, goods, *sections):
    (folder / "job.ini").write_text(f"[market]\ngoods = {goods}\n" + "".join(sections))
    return folder / "job.ini"


def invent_linear(seed, folder, units=NATURAL):
    """LP blocks, some unbounded at some prices, under limits of all three kinds on their goods."""
    chance, whole, sections = random.Random(seed), Model(), []
    goods = [f"x_{j}" for j in range(chance.randint(1, 4))]
    totals = dict.fromkeys(goods, 0)
    blocks = range(chance.randint(1, 4))
    for k in blocks:
        model, point = Model(), {}
        columns = invent_columns(model, chance, "x", len(goods) + 3, "continuous", point)
        for i in range(3):
            invent_row(model, chance, f"r{i}", columns, point)
        penalise(model, chance, units)
        (folder / f"{k}.mps").write_text(model.mps(units))
        sections.append(f"[block {k}]\nmodel = {k}.mps\n")
        own = {name: f"{name}_{k}" for name in [*model.rows, *model.columns]}
        for kind in ("rows", "columns", "ranges"):
            getattr(whole, kind).update({own[n]: v for n, v in getattr(model, kind).items()})
        for (column, row), value in model.numbers.items():
            whole.numbers[own.get(column, column), own.get(row, row)] = value
        for good in goods:
            totals[good] += point[good]
    limits = ""
    for good, total in totals.items():
        kind, side = chance.choice("LGE"), total + chance.choice([0, 0, 0, 1, -1, 40])
        whole.add_row(good, kind, {f"{good}_{k}": 1 for k in blocks}, side)
        side = units.convert(good, "UP", side)
        limits += f"limit = {good} {dict(L='<=', G='>=', E='=')[kind]} {side}\n"
    return write_job(folder, " ".join(goods), limits, *sections), whole.optimum()


def invent_smooth(seed, folder, bend, gradients, convex):
    """Quadratic blocks, and a simulator whose outcomes bend by up to `bend`."""
    chance = np.random.default_rng(seed)
    count, blocks, outcomes = chance.integers([1, 1, 1], [6, 4, 4])
    money = 10.0 ** chance.integers(-1, 5)
    weight = money * chance.uniform(1, 5, (blocks, count))
    wish = chance.uniform(1, 3, (blocks, count)) / blocks
    slope = chance.uniform(0.5, 2, (outcomes, count))
    curve = bend * chance.uniform(0.2, 1, (outcomes, count))

    def simulate(q):
        y = q.reshape(blocks, count).sum(0)
        return slope @ y + curve @ y**2 / 2

    def by_good(*columns):
        return {f"g{i}": pair for i, pair in enumerate(zip(*columns, strict=True))}

    bounds = simulate(wish) * chance.uniform(0.5, 0.7, outcomes)
    spec = {"outcomes": {f"o{i}": by_good(slope[i], curve[i]) for i in range(outcomes)}}
    keys = [f"convex = {convex}", *(f"limit = o{i} <= {b}" for i, b in enumerate(bounds))]
    job = write_job(
        folder,
        f"g{{0..{count - 1}}}",
        *(
            part(folder, "block", f"b{k}", {"goods": by_good(weight[k], wish[k])})
            for k in range(blocks)
        ),
        part(folder, "simulator", "sim", spec | {"gradients": gradients}, *keys),
    )
    found = minimize(
        lambda q: weight.ravel() @ (q - wish.ravel()) ** 2 / 2 / money,
        wish.ravel() / 2,
        jac=lambda q: weight.ravel() * (q - wish.ravel()) / money,
        constraints=NonlinearConstraint(simulate, -inf, bounds, jac="cs"),
        method="SLSQP",
        options={"ftol": 1e-11},
    )
    assert found.success
    return job, found.fun * money


def regions_in_one_piece(simulate, most):
    """The cost and emissions of the example's LPs, with the simulator as a constraint."""
    lps = []
    for name in ("north", "south", "east"):
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(TOP / f"configs/regions/{name}.lp"))
        lps.append(highs.getLp())

    def joined(member):
        return np.concatenate([getattr(lp, member) for lp in lps])

    goods = [f"co2_{year}" for year in range(2030, 2101, 10)]
    add_up = np.array([joined("col_names_") == good for good in goods], float)
    entries = [(m.value_, m.index_, m.start_) for m in (lp.a_matrix_ for lp in lps)]
    matrix = block_diag(*(csc_array(each).toarray() for each in entries))
    lower, upper, cost = joined("row_lower_"), joined("row_upper_"), joined("col_cost_")

    def warming(y):
        return np.array(list(simulate(dict(zip(goods, y, strict=True))).values()))

    def slopes(x):
        y, steps = add_up @ x, 1e-3 * np.eye(len(goods))
        return np.array([warming(y + h) - warming(y - h) for h in steps]).T / 2e-3 @ add_up

    found = minimize(
        lambda x: cost @ x,
        np.zeros(len(cost)),
        jac=lambda x: cost,
        bounds=Bounds(joined("col_lower_"), joined("col_upper_")),
        constraints=[
            *(
                LinearConstraint(matrix[k], lower[k], upper[k])
                for k in (lower == upper, lower < upper)
            ),
            NonlinearConstraint(lambda x: warming(add_up @ x), -inf, most, jac=slopes),
        ],
        method="SLSQP",
        options={"ftol": 1e-5, "maxiter": 500},
    )
    assert found.success, found.message
    return found.fun, add_up @ found.x
