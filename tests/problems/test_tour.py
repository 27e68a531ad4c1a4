"""Held and Karp's bound against HiGHS on the subtour LP, and against published values."""

import itertools

import numpy as np
import pytest
from harness import public, published, refusal, slow, solve, table, walras
from scipy.optimize import linprog

LAYOUTS = {
    "FULL_MATRIX": lambda d: d.flat,
    "UPPER_ROW": lambda d: d[np.triu_indices_from(d, 1)],
    "LOWER_ROW": lambda d: d[np.tril_indices_from(d, -1)],
    "UPPER_DIAG_ROW": lambda d: d[np.triu_indices_from(d)],
    "LOWER_DIAG_ROW": lambda d: d[np.tril_indices_from(d)],
    "UPPER_COL": lambda d: d[np.tril_indices_from(d, -1)],
    "LOWER_DIAG_COL": lambda d: d[np.triu_indices_from(d)],
}
HEAD = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n"


def subtour_bound(distance):
    n = len(distance)
    a, b = np.triu_indices(n, 1)
    sets = np.array(list(itertools.product([False, True], repeat=n))[1:-1])
    leaving = (sets[:, a] != sets[:, b]).astype(float)
    degrees = leaving[sets.sum(axis=1) == 1]
    return linprog(distance[a, b], -leaving, [-2] * len(sets), degrees, [2] * n).fun


def shortest_tour(distance):
    tours = np.array([(0, *rest, 0) for rest in itertools.permutations(range(1, len(distance)))])
    return distance[tours[:, :-1], tours[:, 1:]].sum(axis=1).min()


@pytest.mark.parametrize(("seed", "layout"), list(enumerate([*LAYOUTS] * 2)))
def test_random_tables_against_brute_force(tmp_path, seed, layout):
    n = min(3 + seed, 9)
    distance = np.triu(np.random.default_rng(seed).integers(0, 30, (n, n)), 1)
    distance += distance.T
    (tmp_path / "places").write_text(
        f"TYPE: TSP\nDIMENSION: {n}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{' '.join(map(str, LAYOUTS[layout](distance)))}\n"
    )
    summary = solve("tour", tmp_path / "places", "--out", tmp_path)
    assert summary["relaxation"] == pytest.approx(subtour_bound(distance), rel=1e-6)
    assert summary["lower_bound"] <= summary["objective"] == shortest_tour(distance)
    steps = table(tmp_path / "tour.csv")
    assert sum(float(row["distance_to_next"]) for row in steps) == summary["objective"]
    walras("verify", tmp_path)


def test_points_in_a_table_have_exact_distances(tmp_path):
    (tmp_path / "points.csv").write_text("x,y\n0,0\n1,1\n1,0\n0,0\n")
    assert solve("tour", tmp_path / "points.csv")["objective"] == pytest.approx(2 + 2**0.5)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "3 0\n", "places:7: "),
        (HEAD + "2 0 4\n", "places:7: "),
        (HEAD + "EOF\n", "places:7: "),
        (HEAD.replace("TSP", "ATSP") + "3 0 4\n", "places:1: "),
        (HEAD.replace("EUC_2D", "XRAY1") + "3 0 4\n", "places:3: "),
        ("x,y\n0,0\n1,1\n", "at least 3"),
    ],
)
def test_bad_input_is_explained(tmp_path, text, message):
    (tmp_path / "places").write_text(text)
    assert message in refusal("tour", tmp_path / "places")


@pytest.mark.parametrize(
    "name",
    ["burma14", "gr17", "ulysses22", "bays29", "bayg29", "att48", "berlin52", "kroA100", "si175"],
)
def test_published_bounds_and_tours(tmp_path, name):
    known = published("tsplib", name)
    summary = solve("tour", public("tsplib", f"{name}.tsp"), "--effort", 0.2, "--out", tmp_path)
    assert summary["relaxation"] == pytest.approx(float(known["held_karp_computed_here"]), rel=1e-6)
    assert float(known["value"]) <= summary["objective"] <= 1.005 * float(known["value"])
    walras("verify", tmp_path)


@slow
@pytest.mark.parametrize("name", ["dsj1000", "pr1002"])
def test_a_thousand_places(name):
    optimum = float(published("tsplib", name)["value"])
    summary = solve("tour", public("tsplib", f"{name}.tsp"), "--effort", 0.1)
    assert summary["status"] == "dual_optimal"
    assert 0.99 * optimum < summary["lower_bound"] <= optimum <= summary["objective"]
    assert summary["objective"] < 1.02 * optimum
