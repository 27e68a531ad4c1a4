"""Invents linear and stochastic programs, writes their files, and has HiGHS solve them whole."""

import itertools
import random
from dataclasses import dataclass, field
from math import inf, prod

import numpy as np
import pytest
from harness import solve, walras
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import dok_array

SIDE, COST = "RHS", "cost"
HUGE_PENALTY = 1e7


class NaturalUnits:
    """How a model is written down: as it was invented, with a modest penalty on shortfalls."""

    penalty = 20
    penalised_share = 0  # of the rows in blocks

    def convert(self, column, row, value):
        return value


NATURAL = NaturalUnits()


@dataclass
class Model:
    """`numbers` go by (column, row), with SIDE for a column, and COST, "LO" or "UP" for a row."""

    sense: int = 1
    rows: dict = field(default_factory=dict)  # the kind of each: L, G or E
    columns: dict = field(default_factory=dict)  # whether each is integer
    ranges: dict = field(default_factory=dict)
    numbers: dict = field(default_factory=dict)

    def add_column(self, name, cost, lower, upper, integer):
        self.columns[name] = integer
        self.numbers |= {(name, COST): cost, (name, "LO"): lower, (name, "UP"): upper}

    def add_row(self, name, kind, entries, side):
        self.rows[name] = kind
        self.numbers |= {(column, name): value for column, value in entries.items()}
        self.numbers[SIDE, name] = side

    def limits(self, row):
        side, kind, width = self.numbers[SIDE, row], self.rows[row], self.ranges.get(row, inf)
        return side - (width if kind == "L" else 0), side + (width if kind == "G" else 0)

    def add_shortfall(self, row, prefix, penalty):
        """Lets the row be missed either way, at a price."""
        for sign in [1, -1]:
            self.add_column(f"{prefix}_{sign + 1}", self.sense * penalty, 0, inf, False)
            self.numbers[f"{prefix}_{sign + 1}", row] = sign

    def mps(self, units=NATURAL):
        numbers = {site: units.convert(*site, value) for site, value in self.numbers.items()}
        lines = ["NAME invented", "OBJSENSE", " MIN" if self.sense > 0 else " MAX", "ROWS"]
        lines += [f" N {COST}", *(f" {kind} {row}" for row, kind in self.rows.items()), "COLUMNS"]
        for column, integer in self.columns.items():
            rows = [row for row in [COST, *self.rows] if (column, row) in self.numbers]
            lines += [" M 'MARKER' 'INTORG'"] * integer
            lines += [f" {column} {row} {numbers[column, row]}" for row in rows]
            lines += [" M 'MARKER' 'INTEND'"] * integer
        lines += ["RHS", *(f" RHS {r} {v}" for (c, r), v in numbers.items() if c == SIDE)]
        lines += [
            "RANGES",
            *(
                f" RNG {row} {units.convert(SIDE, row, width)}"
                for row, width in self.ranges.items()
            ),
            "BOUNDS",
        ]
        for column, kind in itertools.product(self.columns, ["LO", "UP"]):
            lines.append(f" {kind} BND {column} {max(-1e30, min(numbers[column, kind], 1e30))}")
        return "\n".join([*lines, "ENDATA\n"])

    def optimum(self, whole=True):
        """A number, "infeasible" or "unbounded"."""
        column = {name: j for j, name in enumerate(self.columns)}
        row = {name: i for i, name in enumerate(self.rows)}
        matrix = dok_array((len(row), len(column)))
        for (c, r), value in self.numbers.items():
            if c in column and r in row:
                matrix[row[r], column[c]] = value
        cost, lower, upper = ([self.numbers[c, k] for c in column] for k in [COST, "LO", "UP"])

        rows = [LinearConstraint(matrix, *zip(*map(self.limits, row), strict=True))]
        cost, paid = self.sense * np.array(cost, float), 0

        def least(costs):
            return milp(
                costs,
                integrality=[whole and integer for integer in self.columns.values()],
                bounds=Bounds(lower, upper),
                constraints=rows,
                options={"mip_rel_gap": 0, "presolve": False},
            )

        # Rounding beside a huge penalty spoils HiGHS's fifth digit. No cost can outweigh one, so
        # the shortfalls are minimised first, and the costs among the solutions that are left.
        if (penalty := max(abs(cost))) >= HUGE_PENALTY:
            weights = np.where([name.startswith("s") for name in column], cost / penalty, 0)
            shortfall = least(weights)
            if shortfall.success:
                paid = shortfall.fun if abs(shortfall.fun) > 1e-9 else 0
                rows.append(LinearConstraint(weights, ub=paid))
            cost, paid = np.where(weights, 0, cost), paid * penalty
        found = least(cost)
        if found.success:
            return self.sense * (found.fun + paid) - self.numbers.get((SIDE, COST), 0)
        assert "infeasible" in found.message or "unbounded" in found.message
        return "unbounded" if least(0 * cost).success else "infeasible"


def assert_solved(words, optimum, folder, closes_gap=True):
    if isinstance(optimum, str):
        summary = solve(*words, expect=3)
        assert summary["status"] == optimum, folder
        return summary
    summary, size = solve(*words, "--out", folder), max(1, abs(optimum))
    assert summary["lower_bound"] <= optimum + 1e-7 * size, folder
    assert summary["upper_bound"] >= optimum - 1e-7 * size, folder
    if closes_gap:
        assert summary["status"] == "optimal", folder
        assert summary["objective"] == pytest.approx(optimum, abs=1e-6 * size), folder
    walras("verify", folder)
    return summary


def invent_columns(model, chance, prefix, count, kind, point):
    """Each gets a value in `point`, which the rows then allow."""
    names = [f"{prefix}_{j}" for j in range(count)]
    for name in names:
        lower, upper = chance.choice(
            [(0, 9), (0, 4), (-3, 5), (2, 2), (0, 7), (0, inf), (-inf, inf)]
        )
        integer = kind == "binary" or (kind == "mixed" and upper < inf and chance.random() < 0.7)
        lower, upper = (0, 1) if kind == "binary" else (lower, upper)
        cost = chance.randint(-9, 9) if upper < inf else model.sense * chance.randint(-1, 6)
        model.add_column(name, cost, lower, upper, integer)
        point[name] = chance.randint(max(lower, -3), min(upper, 4))
    return names


def invent_row(model, chance, name, columns, point):
    used = chance.sample(columns, chance.randint((len(columns) + 1) // 2, len(columns)))
    entries = {column: chance.choice([-4, -2, -1, 1, 1, 2, 3, 5]) for column in used}
    kind, room = chance.choice("LLGGE"), chance.randint(-1, 6)
    value = sum(entry * point[column] for column, entry in entries.items())
    model.add_row(name, kind, entries, value + {"L": room, "G": -room, "E": 0}[kind])
    if kind != "E" and chance.random() < 0.2:
        model.ranges[name] = 8


def penalise(model, chance, units):
    for row in list(model.rows) if units.penalised_share else []:
        if chance.random() < units.penalised_share:
            model.add_shortfall(row, f"s{row}", units.penalty)


def invent_blocks(seed, kind, folder, units=NATURAL):
    """May have twin blocks, rays, columns in two blocks or in none, and no optimum."""
    chance, point, blocks = random.Random(seed), {}, []
    model = Model(chance.choice([1, -1]), numbers={(SIDE, COST): chance.randint(-5, 5)})
    for b in range(chance.randint(2, 5)):
        columns = invent_columns(model, chance, f"x{b}", chance.randint(2, 5), kind, point)
        columns += ["x0_0"] * (b > 1 and chance.random() < 0.2)
        blocks.append([f"r{b}_{i}" for i in range(chance.randint(1, 3))])
        for row in blocks[-1]:
            invent_row(model, chance, row, columns, point)
    invent_columns(model, chance, "loose", chance.randint(0, 2), kind, point)
    for i in range(chance.randint(1, 5)):
        invent_row(model, chance, f"link{i}", list(model.columns), point)
    if chance.random() < 0.4:

        def twin(name):
            return name.replace("1_", "1t_") if name[1:3] == "1_" else name

        model.columns |= {twin(name): value for name, value in model.columns.items()}
        model.rows |= {twin(name): value for name, value in model.rows.items()}
        model.ranges |= {twin(name): value for name, value in model.ranges.items()}
        model.numbers |= {(twin(c), twin(r)): value for (c, r), value in model.numbers.items()}
        blocks.append(list(map(twin, blocks[1])))
    penalise(model, chance, units)
    (folder / "model.mps").write_text(model.mps(units))
    listed = "".join(f"BLOCK {b + 1}\n" + "\n".join(rows) + "\n" for b, rows in enumerate(blocks))
    (folder / "model.dec").write_text(f"NBLOCKS\n{len(blocks)}\n{listed}")
    return model


def stage_of(name):
    return int(name[1])


def invent_core(chance, kinds, penalty):
    model, point = Model(chance.choice([1, -1]), numbers={(SIDE, COST): chance.randint(-5, 5)}), {}
    for s, kind in enumerate(kinds):
        invent_columns(model, chance, f"x{s}", chance.randint(2, 4), kind, point)
        for i in range(chance.randint(1, 3)):
            invent_row(model, chance, f"r{s}_{i}", list(point), point)
            # Without these ways out, a row needs feasibility cuts.
            if s > 0 and chance.random() < 0.8:
                model.add_shortfall(f"r{s}_{i}", f"s{s}_{i}", penalty)
    return model


def invent_events(chance, model, stage, only_sides):
    """Probabilities, each with new values for the same few of the stage's numbers."""
    sites = [
        (column, row)
        for (column, row), value in model.numbers.items()
        if (column, row) != (SIDE, COST)
        and stage_of(row if row in model.rows else column) == stage
        and abs(value) < inf
        and (not only_sides or column == SIDE or stage_of(column) < stage)
        and (row not in ("LO", "UP") or model.numbers[column, "UP"] > 2)
        and (row not in ("LO", "UP") or abs(model.numbers[column, COST]) < HUGE_PENALTY)
    ]
    chosen = chance.sample(sites, min(len(sites), 3))
    return [
        (p, {site: model.numbers[site] + chance.randint(-1, 1) for site in chosen})
        for p in chance.choice([[0.5, 0.5], [0.125, 0.25, 0.625], [0.25] * 4])
    ]


def change_line(site, value, units):
    column, row = site
    value = units.convert(column, row, value)
    return f" {row} BND {column} {value}" if row in ("LO", "UP") else f" {column} {row} {value}"


def invent_tree(chance, model, stages, section, units):
    """The lines of a stoch file, and a function that gives the events after a path."""
    only_sides, lines, tree = chance.random() < 0.5, [], {}
    if section == "SCENARIOS":

        def grow(path, probability, parent, leaves_at, changes):
            if len(path) == stages - 1:
                lines.append(f" SC s{len(lines)} {parent} {probability} t{leaves_at}")
                name = lines[-1].split()[1]
                lines.extend(change_line(*each, units) for each in changes.items())
                return name
            stage, first = len(path) + 1, None
            tree[path] = invent_events(chance, model, stage, only_sides)
            for k, (p, own) in enumerate(tree[path]):
                # A scenario inherits from its parent, so it restates all of its later stages.
                restated = {site: model.numbers[site] for site in touched(stage)} | own
                origin = (first, stage, restated) if k else (parent, leaves_at, changes | restated)
                name = grow((*path, k), probability * p, *origin)
                first = first or name
            return first

        def touched(stage):
            return [s for path in tree if len(path) + 1 == stage for s in tree[path][0][1]]

        grow((), 1, "ROOT", 1, {})
        return lines, tree.get
    for stage in range(1, stages):
        events = invent_events(chance, model, stage, only_sides)
        if section == "BLOCKS":
            for p, changes in events:
                lines += [
                    f" BL b{stage} t{stage} {p}",
                    *(change_line(*c, units) for c in changes.items()),
                ]
            tree[stage] = events
            continue
        draws = [[(p, site, own[site]) for p, own in events] for site in list(events[0][1])[:2]]
        lines += [f"{change_line(s, v, units)} t{stage} {p}" for draw in draws for p, s, v in draw]
        tree[stage] = [
            (prod(p for p, _, _ in choices), {site: value for _, site, value in choices})
            for choices in itertools.product(*draws)
        ]
    return lines, lambda path: tree[len(path) + 1]


def add_node(whole, core, events_after, path, probability, changes):
    def copy(name):
        return f"{name}@{path[: stage_of(name)]}"

    numbers, stage = core.numbers | changes, len(path)
    for name, integer in core.columns.items():
        if stage_of(name) == stage:
            limits = numbers[name, "LO"], numbers[name, "UP"]
            whole.add_column(copy(name), probability * numbers[name, COST], *limits, integer)
    for name, kind in core.rows.items():
        if stage_of(name) == stage:
            entries = {copy(c): numbers[c, name] for c in core.columns if (c, name) in numbers}
            whole.add_row(copy(name), kind, entries, numbers[SIDE, name])
            whole.ranges[copy(name)] = core.ranges.get(name, inf)
    if stage < max(map(stage_of, core.rows)):
        for k, (p, own) in enumerate(events_after(path)):
            add_node(whole, core, events_after, (*path, k), probability * p, own)


def invent_stochastic(seed, kinds, folder, units=NATURAL):
    """Returns the deterministic equivalent. A stage's kind is real, mixed or binary."""
    chance = random.Random(seed)
    core = invent_core(chance, kinds, units.penalty)
    section = chance.choice(["SCENARIOS", "BLOCKS", "INDEP"][: 3 if len(kinds) < 4 else 2])
    lines, events_after = invent_tree(chance, core, len(kinds), section, units)
    periods = "".join(f" x{s}_0 r{s}_0 t{s}\n" for s in range(len(kinds)))
    (folder / "model.cor").write_text(core.mps(units))
    (folder / "model.tim").write_text(f"TIME invented\nPERIODS\n{periods}ENDATA\n")
    (folder / "model.sto").write_text(
        "\n".join(["STOCH", f"{section} DISCRETE", *lines, "ENDATA\n"])
    )
    whole = Model(core.sense, numbers={(SIDE, COST): core.numbers[SIDE, COST]})
    add_node(whole, core, events_after, (), 1, {})
    return whole


def write_wide_tree(folder, demands):
    """A stock for so many independent demands of 10 values each. Returns the core file."""
    rows = [f"d{k}" for k in range(demands)]
    core = ["NAME wide", "ROWS", " N cost", " L most", *(f" G {row}" for row in rows), "COLUMNS"]
    core += [" x cost 1 most 1", *(f" x {row} 1" for row in rows)]
    core += [f" y{row} cost 1 {row} 1" for row in rows] + ["RHS", " rhs most 10", "ENDATA"]
    values = [f" rhs {row} {value} second 0.1" for row in rows for value in range(10)]
    (folder / "wide.cor").write_text("\n".join(core))
    (folder / "wide.tim").write_text("TIME wide\nPERIODS\n x most first\n yd0 d0 second\nENDATA\n")
    (folder / "wide.sto").write_text("\n".join(["STOCH wide", "INDEP DISCRETE", *values, "ENDATA"]))
    return folder / "wide.cor"
