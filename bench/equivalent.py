"""Solves the deterministic equivalent of an SMPS program with HiGHS, and prints JSON.

It shares no code with Walras, and reads as much of SMPS as the public instances use.
"""

import argparse
import itertools
import json
import math
import random
import shutil
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from scipy import sparse

Changes = dict[tuple[str, str], float]  # by column, or the name of the right-hand side, and row
Draw = list[tuple[float, Changes]]


@dataclass
class Node:
    parent: "Node | None"
    probability: float
    changes: Changes
    first_column: int = 0


class Core:
    def __init__(self, path: Path) -> None:
        highs = quiet_highs()
        with tempfile.TemporaryDirectory() as folder:
            highs.readModel(str(shutil.copyfile(path, Path(folder, "core.mps"))))
        lp = highs.getLp()
        by_columns = lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_
        self.matrix = sparse.csc_array(by_columns, shape=(lp.num_row_, lp.num_col_)).tocsr()
        integer = [kind.value for kind in lp.integrality_] or [0] * lp.num_col_
        self.by_column = np.array([lp.col_cost_, lp.col_lower_, lp.col_upper_, integer])
        self.by_row = np.array([lp.row_lower_, lp.row_upper_])
        self.column = {name: j for j, name in enumerate(lp.col_names_)}
        self.row = {name: i for i, name in enumerate(lp.row_names_)}
        starts = data_lines(path.with_suffix(".tim"))
        self.periods = [words[2] for words in starts]
        self.first_column = [0, *(self.column[words[0]] for words in starts[1:]), lp.num_col_]
        self.first_row = [0, *(self.row[words[1]] for words in starts[1:]), lp.num_row_]

    def within(self, stage: int, changes: Changes) -> Changes:
        rows = range(*self.first_row[stage : stage + 2])
        columns = range(*self.first_column[stage : stage + 2])
        return {
            (column, row): value
            for (column, row), value in changes.items()
            if (self.row[row] in rows if row in self.row else self.column[column] in columns)
        }


def quiet_highs() -> Any:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    return highs


def data_lines(path: Path) -> list[list[str]]:
    lines = path.read_text().splitlines()
    return [line.split() for line in lines if line[:1].isspace() and line.strip()]


def changes_in(words: list[str]) -> Changes:
    return {(words[0], words[k]): float(words[k + 1]) for k in range(1, len(words), 2)}


def read_draws(lines: list[list[str]]) -> list[Draw]:
    draws: dict[object, Draw] = {}
    block = None
    for words in lines:
        if words[0] == "BL":
            block = draws.setdefault(words[1], [])
            block.append((float(words[-1]), dict(block[0][1]) if block else {}))
        elif block:
            block[-1][1].update(changes_in(words))
        else:
            draws.setdefault((*words[:2],), []).append((float(words[-1]), changes_in(words[:3])))
    return list(draws.values())


def nodes_of_draws(core: Core, draws: list[Draw]) -> list[list[Node]]:
    stages = [[Node(None, 1, {})]]
    for stage in range(1, len(core.periods)):
        own = [draw for draw in draws if core.within(stage, draw[0][1])]
        events = [
            (math.prod(p for p, _ in choices), {k: v for _, c in choices for k, v in c.items()})
            for choices in itertools.product(*own)
        ]
        stages.append([Node(up, up.probability * p, c) for up in stages[-1] for p, c in events])
    return stages


def nodes_of_scenarios(core: Core, lines: list[list[str]]) -> list[list[Node]]:
    stages: list[list[Node]] = [[] for _ in core.periods]
    paths: dict[str, list[Node]] = {}
    starts = [k for k, words in enumerate(lines) if words[0] == "SC"]
    total = sum(float(lines[k][3]) for k in starts)
    for start, end in itertools.pairwise([*starts, len(lines)]):
        _, name, parent, probability, period = lines[start]
        changes = {k: v for words in lines[start + 1 : end] for k, v in changes_in(words).items()}
        shared = paths.get(parent, stages[0])
        path = paths[name] = shared[: core.periods.index(period) if parent in paths else 1]
        for stage in range(len(path), len(stages)):
            inherited = shared[stage].changes if parent in paths else {}
            path.append(
                Node(path[-1] if path else None, 0, inherited | core.within(stage, changes))
            )
            stages[stage].append(path[-1])
        for node in path:
            node.probability += float(probability) / total
    return stages


def add_stage(highs: Any, core: Core, stage: int, nodes: list[Node]) -> None:
    left, right = core.first_column[stage : stage + 2]
    top, bottom = core.first_row[stage : stage + 2]
    shared, total = core.matrix[top:bottom], highs.getNumCol() + len(nodes) * (right - left)
    by_column, by_row, matrices = [], [], []
    for k, node in enumerate(nodes):
        node.first_column = highs.getNumCol() + k * (right - left)
        columns, rows = core.by_column[:, left:right].copy(), core.by_row[:, top:bottom].copy()
        matrix = shared
        for (column, row), value in node.changes.items():
            if row not in core.row:
                columns[0, core.column[column] - left] = value
            elif column in core.column:
                matrix = matrix.tolil()
                matrix[core.row[row] - top, core.column[column]] = value
            else:
                sides = rows[:, core.row[row] - top]
                sides[np.isfinite(sides)] = value
        columns[0] *= node.probability
        place, up = np.arange(right), node
        for s in range(stage, -1, -1):
            first, end = core.first_column[s : s + 2]
            place[first:end] += up.first_column - first
            up = up.parent or up
        matrix = matrix.tocsr()
        entries = matrix.data, place[matrix.indices], matrix.indptr
        matrices.append(sparse.csr_array(entries, shape=(bottom - top, total)))
        by_column.append(columns)
        by_row.append(rows)

    cost, lower, upper, integer = np.hstack(by_column)
    new, whole = np.arange(highs.getNumCol(), total), sparse.vstack(matrices, format="csr")
    highs.addVars(len(new), lower, upper)
    highs.changeColsCost(len(new), new, cost)
    if integer.any():
        highs.changeColsIntegrality(len(new), new, integer.astype(np.uint8))
    highs.addRows(
        whole.shape[0], *np.hstack(by_row), whole.nnz, whole.indptr, whole.indices, whole.data
    )


def build(path: Path) -> Any:
    core, lines, highs = Core(path), data_lines(path.with_suffix(".sto")), quiet_highs()
    listed = lines[0][0] == "SC"
    stages = nodes_of_scenarios(core, lines) if listed else nodes_of_draws(core, read_draws(lines))
    for stage, nodes in enumerate(stages):
        add_stage(highs, core, stage, nodes)
    return highs


def write_sample(core: Path, count: int, folder: Path) -> Path:
    """A copy of a two-stage program with so many scenarios drawn, for both solvers to read."""
    sample = folder / f"{core.stem}_{count}.cor"
    shutil.copyfile(core, sample)
    shutil.copyfile(core.with_suffix(".tim"), sample.with_suffix(".tim"))
    period = data_lines(core.with_suffix(".tim"))[1][2]
    draws, chance = read_draws(data_lines(core.with_suffix(".sto"))), random.Random(1)
    lines = ["STOCH sample", "BLOCKS DISCRETE"]
    for _ in range(count):
        lines.append(f" BL all {period} {1 / count}")
        for draw in draws:
            [(_, changes)] = chance.choices(draw, [probability for probability, _ in draw])
            lines += [f" {column} {row} {value}" for (column, row), value in changes.items()]
    sample.with_suffix(".sto").write_text("\n".join([*lines, "ENDATA\n"]))
    return sample


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("core", type=Path)
    parser.add_argument("--solver", choices=["choose", "simplex", "ipm"], default="choose")
    parser.add_argument("--time-limit", type=float, default=math.inf)
    parser.add_argument("--dual-tolerance", type=float, default=1e-7)
    arguments = parser.parse_args()
    highs = build(arguments.core)
    highs.setOptionValue("solver", arguments.solver)
    highs.setOptionValue("run_crossover", "off")
    highs.setOptionValue("mip_rel_gap", 1e-6)
    highs.setOptionValue("time_limit", arguments.time_limit)
    highs.setOptionValue("dual_feasibility_tolerance", arguments.dual_tolerance)
    start = time.process_time()
    highs.run()
    seconds = time.process_time() - start
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    objective = highs.getObjectiveValue() if solved else None
    print(json.dumps({"objective": objective, "seconds": seconds}))


if __name__ == "__main__":
    main()
