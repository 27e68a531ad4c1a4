"""The p-median problem against brute force, HiGHS on the compact LP, and published optima."""

import itertools

import numpy as np
import pytest
from harness import instances, public, published, refusal, slow, solve, table, walras
from scipy import sparse
from scipy.optimize import linprog
from scipy.sparse.csgraph import shortest_path


def brute_force(cost, p):
    choices = np.array(list(itertools.combinations(range(len(cost)), p)))
    return cost[:, choices].min(axis=2).sum(axis=0).min()


def compact(cost, p, integer=False):
    n = len(cost)
    one, ones = sparse.eye(n), np.ones((1, n))
    if_open = sparse.hstack([sparse.eye(n * n), -sparse.kron(ones.T, one)])
    counts = sparse.block_diag([sparse.kron(one, ones), ones])
    return linprog(
        [*cost.flat, *[0] * n],
        if_open,
        np.zeros(n * n),
        counts,
        [*[1] * n, p],
        bounds=(0, 1),
        integrality=[*[0] * n * n, *[integer] * n],
        options={"mip_rel_gap": 0},
    ).fun


def write_graph(path, random, n, p):
    """Returns the distances. Few and equal lengths leave a gap to the relaxation."""
    edges = {(a, a + 1) for a in range(n - 1)}
    edges |= {tuple(sorted(random.choice(n, 2, replace=False))) for _ in range(n)}
    lengths = np.zeros((n, n))
    for edge in edges:
        lengths[edge] = random.integers(8, 12)
    rows = "".join(f"{a + 1} {b + 1} {lengths[a, b]:.0f}\n" for a, b in edges)
    path.write_text(f"{n} {len(edges)} {p}\n{rows}")
    return shortest_path(lengths, directed=False)


@pytest.mark.parametrize("search", ["branch", "semi-lagrangian"])
def test_random_graphs_against_brute_force(tmp_path, search):
    searched = 0
    for seed in range(16):
        p = 2 + seed % 4
        cost = write_graph(tmp_path / "graph", np.random.default_rng(seed), 22, p)
        summary = solve("pmedian", tmp_path / "graph", "--search", search, "--out", tmp_path)
        assert summary["lower_bound"] == summary["objective"] == brute_force(cost, p)
        assert summary["relaxation"] == pytest.approx(compact(cost, p), rel=1e-6)
        walras("verify", tmp_path)
        searched += summary["nodes"] > 0
    assert searched >= 3


@pytest.mark.parametrize("p", [1, 2, 5, 11, 12])
@pytest.mark.parametrize("distance", ["exact", "floor", "round"])
def test_weighted_points_against_brute_force(tmp_path, p, distance):
    random = np.random.default_rng(p)
    points, weight = random.integers(0, 9, (12, 2)), random.integers(0, 5, 12)
    rows = "".join(f"{w},{x},{y}\n" for (x, y), w in zip(points, weight, strict=True))
    (tmp_path / "points.csv").write_text(f"Weight,X,Y\n{rows}")
    lines = np.linalg.norm(points[:, None] - points, axis=2)
    cost = weight[:, None] * {"exact": abs, "floor": np.floor, "round": np.round}[distance](lines)
    summary = solve(
        "pmedian", tmp_path / "points.csv", "-p", p, "--distance", distance, "--out", tmp_path
    )
    assert summary["status"] == "optimal"
    assert summary["objective"] == pytest.approx(brute_force(cost, p), rel=1e-6)
    medians = table(tmp_path / "medians.csv")
    assert (len(medians), sum(int(row["customers"]) for row in medians)) == (p, 12)
    walras("verify", tmp_path)


@slow
def test_many_medians_on_a_grid_against_highs(tmp_path):
    points = np.array(list(itertools.product(range(0, 90, 10), repeat=2)))
    (tmp_path / "grid.csv").write_text("".join(f"{x},{y}\n" for x, y in points))
    cost = np.floor(np.linalg.norm(points[:, None] - points, axis=2))
    summary = solve(
        *("pmedian", tmp_path / "grid.csv", "-p", 17, "--distance", "floor"),
        *("--search", "semi-lagrangian"),
        ranks=2,
    )
    assert summary["lower_bound"] == summary["objective"] == round(compact(cost, 17, integer=True))


def test_names_stay_text(tmp_path):
    (tmp_path / "points.csv").write_text('name;x;y\n=1+1;0,5;0\n"a;""b"", c";1;0\n#3;9;0\n')
    solve("pmedian", tmp_path / "points.csv", "-p", 1, "--out", tmp_path)
    rows = table(tmp_path / "assignment.csv")
    assert [row["name"] for row in rows] == ["'=1+1", 'a;"b", c', "#3"]
    assert [float(row["distance"]) for row in rows] == [0.5, 0, 8]
    walras("verify", tmp_path)


def test_each_island_needs_a_median(tmp_path):
    (tmp_path / "graph").write_text("5 3 2\n1 2 4\n2 3 5\n4 5 70\n")
    assert solve("pmedian", tmp_path / "graph")["objective"] == 79
    assert "2 parts" in refusal("pmedian", tmp_path / "graph", "-p", 1, expect=3)


def test_the_last_of_two_edges_counts(tmp_path):
    (tmp_path / "graph").write_text("2 2 1\n1 2 4\n2 1 9\n")
    assert solve("pmedian", tmp_path / "graph")["objective"] == 9


@pytest.mark.parametrize(
    ("text", "words", "message"),
    [
        ("x,y\n1,2\n", [], "give -p N"),
        ("x,y\n1,2\n", ["-p", 2], "found 2, expected 1 to the 1 places"),
        ("x,y\n1,2\n1,inf\n", ["-p", 1], "input:3: "),
        ("x,y,weight\n1,2,-1\n", ["-p", 1], "input:2: "),
        ("lon,lat\n1,2\n", ["-p", 1], "no columns x and y"),
        ("2 1 1\n1 3 5\n", [], "input:2: "),
    ],
)
def test_bad_input_is_explained(tmp_path, text, words, message):
    (tmp_path / "input").write_text(text)
    assert message in refusal("pmedian", tmp_path / "input", *words)


@slow
@pytest.mark.parametrize("name", [*instances("pmed")[:20], "pmed40"])
def test_published_optima(name):
    summary = solve("pmedian", public("pmed", f"{name}.txt"))
    assert summary["lower_bound"] == summary["objective"] == float(published("pmed", name)["value"])


# Table 4 of Babonneau et al. (2005): Oracle 1, and the optimum.
@slow
@pytest.mark.parametrize(
    ("name", "relaxation", "optimum"), [("rl1304", 97008.9, 97024), ("vm1748", 176976.2, 176986)]
)
def test_500_medians_as_in_the_paper(name, relaxation, optimum):
    summary = solve("pmedian", public("tsplib", f"{name}.tsp"), "-p", 500, "--distance", "floor")
    assert relaxation <= summary["relaxation"] < summary["lower_bound"] == optimum
    assert summary["objective"] == optimum


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,x,y\nA,1,1\nTotal,1,1\n", "points.csv:3: found a row of totals"),
        ("x;y;weight\n0,5;1;7\n1;1;1.180\n", 'points.csv:3: found "1.180"'),
        ("lat,lon\n1,1\n", "points.csv:1: found no columns x and y"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, text, message):
    (tmp_path / "points.csv").write_text(text)
    assert message in refusal("pmedian", tmp_path / "points.csv", "-p", 1)


def test_a_title_above_the_header_is_skipped(tmp_path):
    (tmp_path / "points.csv").write_text("Depots, north,\n,,\nx,y\n0,0\n3,4\n")
    assert solve("pmedian", tmp_path / "points.csv", "-p", 1)["objective"] == 5
