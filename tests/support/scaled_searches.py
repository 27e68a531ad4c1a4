"""Small problems of five families in wild units, each with its optimum by brute force."""

import functools
import itertools
import json
import subprocess

import numpy as np
from harness import command, environment
from scipy.optimize import linprog

UNITS = [1e-6, 1e-3, 0.25, 1, 1e4, 1e9]


def write(path, *rows):
    path.write_text("".join(" ".join(f"{x:.17g}" for x in row) + "\n" for row in rows))
    return path


def costs(random, shape, largest, least=1):
    """Whole numbers of some unit, or not whole. Up to half are forbidding."""
    unit = random.choice(UNITS)
    drawn = unit * (random.integers(least, 21, shape) + random.integers(2) * random.random(shape))
    forbidding = min(max(random.choice([1e6, 2.5e8, 1e12]), 1e3 * unit), largest)
    return np.where(random.random(shape) < random.choice([0, 0.2, 0.5]), forbidding, drawn)


def gap(random, folder):
    cost, use = costs(random, (3, 8), 1e12, least=-20), random.integers(0, 20, (3, 8))
    capacity = random.integers(15, 32, 3)
    given = np.array(list(itertools.product(range(3), repeat=8)))[:, None] == np.arange(3)[:, None]
    fits = ((given * use).sum(axis=2) <= capacity).all(axis=1)
    path = write(folder / "agency", cost.shape, *cost, *use, capacity)
    return [path], (given * cost).sum(axis=(1, 2))[fits].min(initial=np.inf)


def distances(random, folder, count):
    table = np.triu(costs(random, (count, count), 1e11), 1)
    path = write(folder / "places.tsp", *(table + table.T))
    head = f"TYPE: TSP\nDIMENSION: {count}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
    path.write_text(
        f"{head}EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{path.read_text()}"
    )
    return path, table + table.T


def pmedian(random, folder):
    count, medians = 14, random.integers(1, 6)
    if random.integers(2):
        path, table = distances(random, folder, count)
    else:
        points = random.choice(UNITS[:-1]) * random.random((count, 2))
        weight = costs(random, count, 1e11)
        path = write(folder / "places.csv", *np.column_stack([points, weight]))
        path.write_text("x,y,weight\n" + path.read_text().replace(" ", ","))
        table = weight[:, None] * np.linalg.norm(points[:, None] - points, axis=2)
    choices = np.array(list(itertools.combinations(range(count), medians)))
    words = [path, "-p", medians, "--search", random.choice(["branch", "semi-lagrangian"])]
    return words, table[:, choices].min(axis=2).sum(axis=0).min()


def tour(random, folder):
    path, table = distances(random, folder, 8)
    tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, 8))])
    return [path], table[tours, np.roll(tours, 1, axis=1)].sum(axis=1).min()


def cutstock(random, folder):
    stocks, cost = np.array([100, 80, 65]), costs(random, 3, 1e12)
    lengths, demand = random.choice(np.arange(15, 64), 4, replace=False), random.integers(1, 4, 4)
    patterns = [p for p in itertools.product(range(4), repeat=4) if 0 < p @ lengths <= 100]
    prices = [cost[stocks >= p @ lengths].min() for p in patterns]

    @functools.cache
    def least(left):
        rests = (tuple(a - b for a, b in zip(left, p, strict=True)) for p in patterns)
        options = [c + least(rest) for c, rest in zip(prices, rests, strict=True) if min(rest) >= 0]
        return min(options, default=0)

    rows = [[4], np.column_stack([stocks, cost]).ravel(), *np.column_stack([lengths, demand])]
    return [write(folder / "orders", *rows)], least(tuple(map(int, demand)))


def flow(random, folder):
    """HiGHS first sends as little as it can over the forbidding links, and then finds the rest."""
    nodes, pairs, volume = 6, 3, random.choice([1e-3, 1, 1, 1e5])
    ends = [(v, (v + 1) % nodes) for v in range(nodes)]
    ends += [random.choice(nodes, 2, replace=False) for _ in range(14)]
    cost, capacity = costs(random, len(ends), 1e12), random.integers(3, 12, len(ends))
    trips = [(*random.choice(nodes, 2, replace=False), random.integers(1, 7)) for _ in range(pairs)]
    links = [
        (a + 1, b + 1, c, volume * u) for (a, b), c, u in zip(ends, cost, capacity, strict=True)
    ]
    wanted = [(o + 1, d + 1, volume * amount) for o, d, amount in trips]
    path = write(folder / "network", [nodes], [len(ends)], [pairs], *links, *wanted)

    at = np.eye(nodes)
    balance = np.kron(np.eye(pairs), np.transpose([at[a] - at[b] for a, b in ends]))
    supply = np.concatenate([amount * (at[o] - at[d]) for o, d, amount in trips])
    shared, unit = np.tile(np.eye(len(ends)), pairs), cost.min()
    forbidding = np.tile(cost > 1e6 * unit, pairs)
    first = linprog(forbidding, shared, capacity, balance, supply)
    if first.status:
        return [path], np.inf
    rest = np.tile(cost / unit, pairs) * ~forbidding
    best = linprog(rest, [*shared, forbidding], [*capacity, first.fun], balance, supply)
    return [path], volume * (unit * best.fun + cost.max() * round(first.fun, 9))


FAMILIES = {family.__name__: family for family in (gap, pmedian, tour, cutstock, flow)}


def run(*words):
    return subprocess.run(
        command(*words, "--json", "--quiet"),
        env=environment(),
        capture_output=True,
        text=True,
        timeout=300,
    )


def judge(family, seed, folder):
    """The status, after asserting that nothing which the run says is wrong."""
    words, optimum = FAMILIES[family](np.random.default_rng(seed), folder)
    done = run(family, *words, "--out", folder / "out")
    assert done.returncode in (0, 3, 4), done.stderr
    summary = json.loads(done.stdout)
    assert (summary["status"] == "infeasible") == np.isinf(optimum), (summary["status"], optimum)
    if summary["lower_bound"] is not None:
        assert summary["lower_bound"] <= optimum + 1e-12 * abs(optimum), (summary, optimum)
    if summary["objective"] is not None:
        assert summary["objective"] >= optimum - 1e-8 * abs(optimum), (summary, optimum)
        checked = run("verify", folder / "out")
        assert checked.returncode == 0, checked.stderr
    if summary["status"] == "optimal":
        assert summary["objective"] <= optimum + 1.001e-6 * max(1, abs(optimum)), (summary, optimum)
    return summary["status"]
