"""Random convex models in Pyomo, built round a point and multipliers that meet the optimality
conditions. So the optimum is known without any solver."""

import random

import pyomo.environ as pyo
from pyomo.core.expr.calculus.derivatives import differentiate


def atom(rng, x, positive):
    """A convex function of a few of the variables x. Those in `positive` stay above 0."""

    def affine():
        chosen = rng.sample(x, min(len(x), 3))
        return sum(rng.uniform(-1, 1) / size(v) * v for v in chosen) + rng.uniform(-1, 1)

    u, v = (each / size(each) for each in rng.choices(positive, k=2))
    return rng.choice(
        [
            lambda: affine() ** 2,
            lambda: affine() ** 4,
            lambda: pyo.exp(affine()),
            lambda: pyo.log(pyo.exp(affine()) + pyo.exp(affine())),
            lambda: pyo.sqrt(1 + affine() ** 2),
            lambda: 2 ** affine(),
            lambda: -pyo.log(u),
            lambda: u * pyo.log(u),
            lambda: -pyo.sqrt(u),
            lambda: 1 / u,
            lambda: affine() ** 2 / u,
            lambda: -(u**0.3) * v**0.6,
            lambda: -((u**-1.5 + v**-1.5) ** (-1 / 1.5)),
        ]
    )()


def size(variable):
    return variable.model().sizes[variable.index()]


def add_variables(rng, m, count, spread):
    """Returns the slope that the bounds' multipliers leave to the objective and the rows."""
    m.sizes = [10 ** rng.uniform(-spread, spread) for _ in range(count)]
    m.x = pyo.Var(range(count))
    slopes = []
    for j, v in m.x.items():
        kind = "positive" if j % 3 == 0 else rng.choice(["free", "box", "low", "high", "fixed"])
        unit = m.sizes[j]
        v.value = unit * (rng.uniform(0.3, 2) if kind == "positive" else rng.uniform(-1, 1))
        below, above = {
            "positive": (v.value, None),
            "free": (None, None),
            "box": (unit, unit),
            "low": (0, None),
            "high": (3 * unit, 0),
            "fixed": (0, 0),
        }[kind]
        v.bounds = (
            None if below is None else v.value - below,
            None if above is None else v.value + above,
        )
        slopes.append(((below == 0) - (above == 0)) * rng.uniform(0.1, 1) / unit)
    return slopes


def add_row(rng, m, body, curved, unit):
    """Returns the row's summand of the Lagrangian."""
    body, y = unit * body, rng.uniform(0.1, 1) / unit
    at = pyo.value(body)
    kinds = ["upper", "lower", "slack", *([] if curved else ["equal", "range"])]
    kind = rng.choice(kinds)
    m.rows.add(
        {
            "upper": (None, body, at),
            "lower": (-at, -body, None),
            "slack": (None, body, at + unit),
            "equal": (at, body, at),
            "range": (at - unit, body, at),
        }[kind]
    )
    return 0 if kind == "slack" else y * body


def planted(seed, variables=12, rows=6, spread=0.0, linear=False, blocks=1):
    """Returns a model without starting values, and its optimum. Units vary by 10 ** spread."""
    rng = random.Random(seed)
    m = pyo.ConcreteModel()
    slopes = add_variables(rng, m, variables * blocks, spread)
    x = list(m.x.values())
    parts = [x[b * variables : (b + 1) * variables] for b in range(blocks)]

    def curve(part):
        return 0 if linear else atom(rng, part, [v for v in part if v.index() % 3 == 0])

    def line(part):
        return sum(rng.uniform(-1, 1) / size(v) * v for v in rng.sample(part, min(len(part), 4)))

    m.rows = pyo.ConstraintList()
    objective = sum(curve(part) for part in parts for _ in range(variables // 2))
    lagrangian = objective
    for among in [[part] for part in parts for _ in range(rows)] + [parts] * 3 * (blocks > 1):
        curved = not linear and rng.random() < 0.5
        body = sum(line(part) + (curve(part) if curved else 0) for part in among)
        lagrangian += add_row(rng, m, body, curved, 10 ** rng.uniform(-spread, spread))
    found = differentiate(lagrangian + 0 * x[0], wrt_list=x)
    objective += sum((want - has) * v for want, has, v in zip(slopes, found, x, strict=True))
    sense = rng.choice([pyo.minimize, pyo.maximize])
    m.objective = pyo.Objective(expr=int(sense) * objective, sense=sense)
    optimum = pyo.value(m.objective)
    if blocks > 1:
        m.block = pyo.Suffix(direction=pyo.Suffix.EXPORT, datatype=pyo.Suffix.INT)
        m.block.update((v, v.index() // variables + 1) for v in x)
    for v in x:
        v.value = None
    return m, optimum


def write(model, folder):
    path = folder / "model.nl"
    model.write(str(path), io_options={"symbolic_solver_labels": True})
    return path
