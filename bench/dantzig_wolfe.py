"""The Dantzig-Wolfe bound of a model with a .dec file, by plain column generation on HiGHS.

    python bench/dantzig_wolfe.py MODEL DEC

The blocks must be bounded and share no column. The tests hold `walras blocks` to these values.
"""

import sys
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy.sparse import csc_array

ARTIFICIAL_COST = 1e6
GAP = 1e-8


def quiet_highs() -> Any:
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0)
    solver.setOptionValue("mip_abs_gap", 0)
    return solver


def read_blocks(path: Path, row_names: list[str]) -> list[list[int]]:
    number = {name: i for i, name in enumerate(row_names)}
    blocks: list[list[int]] = []
    for line in path.read_text().split("MASTERCONSS")[0].splitlines():
        if line.startswith("BLOCK "):
            blocks.append([])
        elif blocks and line.strip() in number:
            blocks[-1].append(number[line.strip()])
    return blocks


def subproblem(lp: Any, matrix: Any, rows: list[int], columns: Any) -> Any:
    solver, own = quiet_highs(), matrix[rows][:, columns].tocsr()
    solver.addVars(len(columns), np.take(lp.col_lower_, columns), np.take(lp.col_upper_, columns))
    for k, j in enumerate(columns):
        solver.changeColIntegrality(k, lp.integrality_[j])
    sides = np.take(lp.row_lower_, rows), np.take(lp.row_upper_, rows)
    solver.addRows(len(rows), *sides, own.nnz, own.indptr, own.indices, own.data)
    return solver


def bound(model: Path, dec: Path) -> float:
    whole = quiet_highs()
    whole.readModel(str(model))
    lp, blocks = whole.getLp(), read_blocks(dec, whole.getLp().row_names_)
    a = lp.a_matrix_
    matrix = csc_array((a.value_, a.index_, a.start_), shape=(lp.num_row_, lp.num_col_)).tocsr()
    sense = int(lp.sense_)
    cost = sense * np.array(lp.col_cost_)
    linking = sorted(set(range(lp.num_row_)).difference(*blocks))
    links, size = matrix[linking].toarray(), len(linking)
    columns = [np.unique(matrix[rows].indices) for rows in blocks]
    solvers = [subproblem(lp, matrix, *each) for each in zip(blocks, columns, strict=True)]

    master = quiet_highs()
    for i in linking:
        master.addRow(lp.row_lower_[i], lp.row_upper_[i], 0, [], [])
    for _ in blocks:
        master.addRow(1, 1, 0, [], [])
    for i in range(size + len(blocks)):
        for sign in (1, -1):
            master.addCol(ARTIFICIAL_COST, 0, np.inf, 1, [i], [sign])
    for j in set(range(lp.num_col_)).difference(*columns):
        master.addCol(cost[j], lp.col_lower_[j], lp.col_upper_[j], size, range(size), links[:, j])
    while True:
        master.run()
        value, price, gain = master.getObjectiveValue(), master.getSolution().row_dual, 0.0
        for k, (solver, own) in enumerate(zip(solvers, columns, strict=True)):
            solver.changeColsCost(
                len(own), range(len(own)), cost[own] - price[:size] @ links[:, own]
            )
            solver.run()
            gain += max(0, price[size + k] - solver.getObjectiveValue())
            x = np.array(solver.getSolution().col_value)
            entries = [*(links[:, own] @ x), 1]
            master.addCol(cost[own] @ x, 0, np.inf, size + 1, [*range(size), size + k], entries)
        if gain <= GAP * max(1, abs(value)):
            return float(sense * value + lp.offset_)


if __name__ == "__main__":
    print(bound(Path(sys.argv[1]), Path(sys.argv[2])))
