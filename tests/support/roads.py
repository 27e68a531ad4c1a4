"""Small road networks as GMNS folders, and a solver over all their paths."""

import csv
import itertools
import random

import h5py
import numpy as np
from harness import table
from scipy.integrate import quad
from scipy.optimize import minimize


def write_rows(path, rows):
    with open(path, "w", newline="") as file:
        writer = csv.DictWriter(file, list({key: 0 for row in rows for key in row}))
        writer.writeheader()
        writer.writerows(rows)
    return path


def link(tail, head, time, capacity=1, alpha=0, beta=1, **more):
    ends = {"from_node_id": tail, "to_node_id": head, "length": 1}
    return ends | {"vdf_fftt": time, "capacity": capacity, "alpha": alpha, "beta": beta} | more


def demand_rows(trips):
    return [{"o_zone_id": o, "d_zone_id": d, "volume": volume} for (o, d), volume in trips.items()]


def write_gmns(folder, links, trips):
    """Every node is a zone."""
    folder.mkdir(exist_ok=True)
    nodes = {end: 0 for each in links for end in (each["from_node_id"], each["to_node_id"])}
    places = [{"node_id": v, "x_coord": k % 3, "y_coord": k // 3} for k, v in enumerate(nodes)]
    write_rows(folder / "node.csv", places)
    write_rows(folder / "link.csv", links)
    write_rows(folder / "demand.csv", demand_rows(trips))
    return folder


def grid(seed):
    """Two rows of three nodes, with links both ways."""
    draw = random.Random(seed)
    ends = [(1, 2), (2, 3), (4, 5), (5, 6), (1, 4), (2, 5), (3, 6)]
    links = [
        link(*pair, draw.uniform(1, 3), draw.uniform(5, 7), 0.5, 4, length=draw.uniform(1, 2))
        for a, b in ends
        for pair in ((a, b), (b, a))
    ]
    pairs = [(1, 6), (4, 3), (2, 6), (6, 1), (1, 3)]
    return links, {pair: draw.uniform(1.5, 2.5) for pair in pairs}


def column(folder, name, file="link_flows.csv"):
    return np.array([float(row[name] or "nan") for row in table(folder / file)])


def matrix(path, name):
    with h5py.File(path) as file:
        return file["data"][name][:]


def time_on(each, flow):
    """The manual's formulas."""
    t, c, a, b = each["vdf_fftt"], each["capacity"], each["alpha"], each["beta"]
    x = (max(flow, 0) + each.get("preload", 0)) / c
    kind = each.get("vdf_type", "bpr")
    if kind == "conical":
        shift = (2 * a - 1) / (2 * a - 2)
        return t * (2 + np.hypot(a * (1 - x), shift) - a * (1 - x) - shift)
    if kind == "akcelik":
        return t + each["length"] * a * (x - 1 + np.sqrt((x - 1) ** 2 + b * x / c))
    if kind == "davidson":
        return t * (1 + a * x / (1 - x))
    return 1 / (c * (1 - x) ** 2) if kind == "kleinrock" else t * (1 + a * x**b)


def walks(links, node, goal, again, path=()):
    """All paths or, with `again`, all that repeat no link and have at most six."""
    if node == goal:
        yield path
        return
    seen = {links[a]["from_node_id"] for a in path}
    for a, each in enumerate(links):
        fresh = a not in path and len(path) < 6 if again else each["to_node_id"] not in seen
        if each["from_node_id"] == node and fresh:
            yield from walks(links, each["to_node_id"], goal, again, (*path, a))


def over_all_paths(links, trips, extra=None, system=False, limits=None, benefit=None, again=False):
    """The least objective, its link flows and its trips. A pair is (origin, destination, ...).

    extra(pair, path) is a path's own cost, or None if it is not allowed. benefit(pair, trips)
    gives the value and slope of elastic demand.
    """
    extra = extra or (lambda *_: 0)
    paths = [(pair, p) for pair in trips for p in walks(links, *pair[:2], again)]
    paths = [each for each in paths if extra(*each) is not None]
    own = np.array([extra(*each) for each in paths])
    uses = np.array([[a in p for _, p in paths] for a in range(len(links))], dtype=float)
    serves = np.array([[pair == other for other, _ in paths] for pair in trips], dtype=float)
    volume = np.array(list(trips.values()))

    def term(each, flow):
        preload, step = each.get("preload", 0), 1e-5
        if not system:
            return quad(lambda y: time_on(each, y), 0, flow)[0], time_on(each, flow)
        slope = (time_on(each, flow + step) - time_on(each, flow - step)) / (2 * step)
        value = (flow + preload) * time_on(each, flow) - preload * time_on(each, 0)
        return value, time_on(each, flow) + (flow + preload) * slope

    def objective(x):
        values, prices = np.array(
            list(itertools.starmap(term, zip(links, uses @ x, strict=True)))
        ).T
        value, slope = values.sum() + own @ x, uses.T @ prices + own
        if benefit:
            worth, price = np.array(list(map(benefit, trips, serves @ x))).T
            value, slope = value - worth.sum(), slope - serves.T @ price
        return value, slope

    rows = [{"type": "eq", "fun": lambda x: serves @ x - volume, "jac": lambda _: serves}]
    rows = [] if benefit else rows
    if limits is not None:
        rows.append({"type": "ineq", "fun": lambda x: limits - uses @ x, "jac": lambda _: -uses})
    start = serves.T @ (volume / serves.sum(axis=1))
    bounds, options = [(1e-12, None)] * len(paths), {"ftol": 1e-13, "maxiter": 1000}
    best = minimize(objective, start, jac=True, bounds=bounds, constraints=rows, options=options)
    return best.fun, uses @ best.x, serves @ best.x
