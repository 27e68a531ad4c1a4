"""Multicommodity flow against derivations, published optima, and HiGHS on the arc formulation."""

import gzip
import random
import shutil

import numpy as np
import pytest
from harness import DATA, MESH, flows, public, published, refusal, slow, solve, table, walras
from scipy import sparse
from scipy.optimize import linprog
from tampering import unnoticed

# Ten units from 1 to 3: over node 2 at cost 2, where six fit, and the rest directly at cost 5.
TRIANGLE = "3\n3\n1\n1 2 1 6\n2 3 1 8\n1 3 5 7\n1 3 10\n"


@pytest.fixture
def triangle(tmp_path):
    (tmp_path / "triangle").write_text(TRIANGLE)
    return tmp_path / "triangle"


def column(folder, name):
    return [float(row[name]) for row in table(folder / "link_flows.csv")]


def test_flows_prices_and_paths_of_a_derived_case(tmp_path, triangle):
    summary = solve("flow", triangle, "--gap", 1e-10, "--out", tmp_path)
    assert summary["lower_bound"] <= 32 <= summary["objective"] == pytest.approx(32, rel=1e-10)
    assert flows(tmp_path) == pytest.approx([6, 6, 4])
    assert column(tmp_path, "price") == pytest.approx([3, 0, 0], abs=1e-7)
    paths = {row["links"]: float(row["flow"]) for row in table(tmp_path / "paths.csv")}
    assert paths == pytest.approx({"1 2": 6, "3": 4})
    walras("verify", tmp_path)


def test_capacities_that_every_solution_fills(tmp_path, triangle):
    summary = solve("flow", triangle, "--demand-scale", 1.3, "--out", tmp_path)
    assert summary["objective"] == pytest.approx(47)
    assert solve("verify", tmp_path)["fullest_link"] <= 1 + 1e-9


@pytest.mark.parametrize("ranks", [0, 2])
@pytest.mark.parametrize("cost", ["linear", "kleinrock"])
def test_too_much_demand_names_the_cut_and_the_share(triangle, cost, ranks):
    words = ["flow", triangle, "--cost", cost, "--demand-scale", 2]
    assert "is 0.65 (65.0000%). The saturated links: 1->2, 1->3" in refusal(
        *words, expect=3, ranks=ranks
    )
    summary = solve(*words, expect=3, ranks=ranks)
    assert [link["link"] for link in summary["saturated_links"]] == [1, 3]


def test_a_commodity_without_a_path_is_named(triangle):
    triangle.write_text(TRIANGLE.replace("1 3 10", "3 1 10"))
    assert "from node 3 to node 1" in refusal("flow", triangle, expect=3)


def test_closed_links_and_commodities_that_need_none(tmp_path, triangle):
    triangle.write_text("3 3 3\n1 2 1 0\n2 3 1 8\n1 3 5 7\n2 2 4\n1 2 0\n1 3 2\n")
    for cost, objective in [("linear", 10), ("kleinrock", 2 / 5), ("bpr", 10 + 0.3 * (2 / 7) ** 4)]:
        assert solve("flow", triangle, "--cost", cost, "--out", tmp_path)[
            "objective"
        ] == pytest.approx(objective)
        walras("verify", tmp_path)
    assert solve("flow", triangle, "--demand-scale", 0)["objective"] == 0


@pytest.mark.parametrize("method", [[], ["--no-refine"]], ids=["refined", "plain"])
def test_kleinrock_on_parallel_links(tmp_path, method):
    """Equal marginal delays leave room in proportion to the root of the capacity: 2 and 3."""
    (tmp_path / "two").write_text("2 2 1\n1 2 1 4\n1 2 1 9\n1 2 8\n")
    summary = solve(
        "flow", tmp_path / "two", "--cost", "kleinrock", "--gap", 1e-12, "--out", tmp_path, *method
    )
    assert summary["objective"] == pytest.approx(3)
    assert flows(tmp_path) == pytest.approx([2, 6], rel=1e-5)
    assert column(tmp_path, "price") == pytest.approx([2 / 4, 6 / 9], rel=1e-4)
    walras("verify", tmp_path)


def read_mnetgen(stem):
    parts = {
        end: np.loadtxt(stem.with_suffix(end), ndmin=2) for end in (".nod", ".arc", ".mut", ".sup")
    }
    commodities, nodes = parts[".nod"].ravel()[:2].astype(int)

    def for_each(rows, at):
        everyone = range(1, commodities + 1)
        return np.array(
            [[*r[:at], k, *r[at + 1 :]] for r in rows for k in (everyone if r[at] < 0 else [r[at]])]
        )

    return commodities, nodes, for_each(parts[".arc"], 3), parts[".mut"], for_each(parts[".sup"], 1)


def arc_formulation(stem, most_share=False):
    """The least cost or, with `most_share`, the largest share of the supplies that fits."""
    commodities, nodes, arcs, mutuals, supplies = read_mnetgen(stem)
    _, tail, head, commodity, _, _, mutual = arcs.astype(int).T
    count = len(arcs)

    def selecting(rows, height):
        return sparse.csr_array(
            (np.ones(count), (rows, np.arange(count))), shape=(height, count + 1)
        )

    balance = selecting((commodity - 1) * nodes + tail - 1, commodities * nodes).tolil()
    balance -= selecting((commodity - 1) * nodes + head - 1, commodities * nodes)
    for node, k, amount in supplies:
        balance[int((k - 1) * nodes + node - 1), count] -= amount
    limited = mutuals[mutuals[:, 1] >= 0]
    answer = linprog(
        np.append(0 * arcs[:, 4], -1) if most_share else np.append(arcs[:, 4], 0),
        selecting(mutual, len(mutuals) + 1)[limited[:, 0].astype(int)],
        limited[:, 1],
        balance,
        np.zeros(commodities * nodes),
        [(0, None if limit < 0 else limit) for limit in arcs[:, 5]] + [(0 if most_share else 1, 1)],
    )
    return answer.fun * (-1 if most_share else 1)


def write_mnetgen(stem, seed):
    """Own costs, some negative; own and shared capacities; closed arcs; several sources."""
    draw = random.Random(seed)
    commodities, nodes, mutuals = draw.choice([2, 5, 40]), 8, 14
    ends = [(v, v % nodes + 1) for v in range(1, nodes + 1)]
    ends += [draw.sample(range(1, nodes + 1), 2) for _ in range(16)]
    arcs, supplies = [], []
    for arc, (tail, head) in enumerate(ends, 1):
        mutual = draw.randint(0, mutuals)
        for k in range(1, commodities + 1):
            if arc <= nodes or k == 1 or draw.random() < 0.8:
                own = draw.choice([-1, -1, 7.5])
                arcs.append(
                    (arc, tail, head, k, draw.randint(0 if own < 0 else -3, 20), own, mutual)
                )
    for k in range(1, commodities + 1):
        a, b, c, d = draw.sample(range(1, nodes + 1), 4)
        supplies += [(a, k, 3), (b, k, 1.5), (c, k, -2), (d, k, -2.5)]
    room = [(m, round(commodities * draw.uniform(0.6, 3.5), 2)) for m in range(1, mutuals + 1)]
    parts = {
        ".nod": [(commodities, nodes, len(ends), mutuals)],
        ".arc": arcs,
        ".mut": room,
        ".sup": supplies,
    }
    for end, rows in parts.items():
        stem.with_suffix(end).write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))


@pytest.mark.parametrize("seed", range(24))
def test_random_instances_match_the_arc_formulation(tmp_path, seed):
    stem = tmp_path / "random"
    write_mnetgen(stem, seed)
    words = [
        "flow",
        stem.with_suffix([".nod", ".arc", ".mut", ".sup"][seed % 4]),
        "--out",
        tmp_path,
    ]
    words += ["--groups", 1] if seed % 3 == 0 else []
    share = arc_formulation(stem, most_share=True)
    if share < 1:
        assert solve(*words, expect=3)["routable_share"] == pytest.approx(share, abs=2e-6)
        return
    summary, optimum = solve(*words), arc_formulation(stem)
    assert summary["lower_bound"] - 1e-8 <= optimum <= summary["objective"] + 1e-8
    assert summary["gap"] <= 1e-6
    walras("verify", tmp_path)


def test_a_cycle_that_earns_without_limit_is_unbounded(tmp_path):
    parts = {
        "nod": "1 2 2 0",
        "arc": "1 1 2 1 1 -1 0\n2 2 1 1 -3 -1 0",
        "mut": "",
        "sup": "1 1 1\n2 1 -1",
    }
    for end, text in parts.items():
        (tmp_path / f"loop.{end}").write_text(text)
    assert "commodity 1 can go round" in refusal("flow", tmp_path / "loop.nod", expect=3)


@pytest.mark.parametrize("groups", [1, 7, 60])
def test_fewer_groups_reach_the_same_optimum(tmp_path, groups):
    walras("generate", "flow", "--nodes", 30, "--out", tmp_path)
    summary = solve("flow", tmp_path / "mesh.txt", "--groups", groups, "--out", tmp_path, ranks=2)
    assert summary["groups"] == groups
    assert summary["objective"] == pytest.approx(
        solve("flow", tmp_path / "mesh.txt")["objective"], rel=1e-6
    )
    walras("verify", tmp_path)


@pytest.mark.parametrize(
    "words",
    [[], pytest.param(["--cost", "kleinrock", "--no-refine"], marks=slow)],
    ids=["linear", "delay"],
)
def test_with_lapack_the_files_do_not_depend_on_the_ranks(tmp_path, words):
    written = set()
    for ranks in (0, 2, 5):
        summary = solve("flow", MESH, *words, "--newton", "lapack", "--out", tmp_path, ranks=ranks)
        assert summary["scalapack_steps"] == 0
        written.add(
            (tmp_path / "paths.csv").read_bytes() + (tmp_path / "link_flows.csv").read_bytes()
        )
    assert len(written) == 1


@pytest.mark.parametrize("ranks", [2, 3, 4, 6])
def test_scalapack_agrees_with_lapack(tmp_path, ranks):
    bounds = []
    for newton in ("lapack", "scalapack"):
        summary = solve("flow", MESH, "--newton", newton, "--out", tmp_path, ranks=ranks)
        assert summary["scalapack_steps"] == (
            summary["newton_steps"] if newton == "scalapack" else 0
        )
        bounds.append([float(row["lower_bound"]) for row in table(tmp_path / "history.csv")[:3]])
        walras("verify", tmp_path)
    # Later on, rounding breaks ties between paths, and the runs part ways.
    assert bounds[1] == pytest.approx(bounds[0], rel=1e-10)


@pytest.mark.parametrize(
    "words",
    [[], ["--groups", 40], ["--cost", "bpr", "--groups", 3]],
    ids=["linear", "grouped", "delay"],
)
def test_a_resumed_run_writes_the_same_paths(tmp_path, words):
    solve("flow", MESH, *words, "--out", tmp_path / "whole")
    solve("flow", MESH, *words, "--max-iterations", 2, "--out", tmp_path, expect=4, ranks=3)
    solve("resume", tmp_path, ranks=2)
    assert (tmp_path / "paths.csv").read_bytes() == (tmp_path / "whole/paths.csv").read_bytes()


def test_a_warm_start_begins_at_the_earlier_bound(tmp_path):
    cold = solve("flow", MESH, "--out", tmp_path)
    warm = solve("flow", MESH, "--warm-start", tmp_path, "--max-iterations", 1, expect=4, ranks=2)
    assert (warm["lower_bound"], warm["objective"]) == (cold["lower_bound"], None)


def test_generate_made_the_bundled_mesh(tmp_path):
    walras("generate", "flow", "--out", tmp_path)
    assert (tmp_path / "mesh.txt").read_text() == MESH.read_text()


@pytest.mark.parametrize("cost", ["linear", "kleinrock", "bpr", "own costs"])
def test_verify_notices_any_change(tmp_path, triangle, cost):
    write_mnetgen(tmp_path / "random", 4)
    words = [tmp_path / "random.nod"] if cost == "own costs" else [triangle, "--cost", cost]
    solve("flow", *words, "--out", tmp_path / "out")
    assert unnoticed(tmp_path / "out") == []


@pytest.mark.parametrize(
    ("file", "edit", "message"),
    [
        ("paths.csv", lambda rows: rows[:-1], "off its supply"),
        ("paths.csv", lambda rows: [rows[0], "1,1,3,10,1 2"], "on capacity 1"),
        ("paths.csv", lambda rows: [rows[0], "1,1,3,10,2 1"], "leaves node 1"),
        ("link_flows.csv", lambda rows: [*rows[:-1], "1,3,3,5,7,0"], "the paths add up to"),
        (
            "summary.json",
            lambda rows: [r.replace('"lower_bound": 3', '"lower_bound": 4') for r in rows],
            "lower_bound",
        ),
    ],
)
def test_verify_fails_on_a_tampered_file(tmp_path, triangle, file, edit, message):
    solve("flow", triangle, "--out", tmp_path)
    (tmp_path / file).write_text("\n".join(edit((tmp_path / file).read_text().splitlines())))
    assert message in refusal("verify", tmp_path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2 3 1 8", "2 4 1 8", "triangle:5: found 4, out of range"),
        ("2 3 1 8", "2 3 1 -8", 'triangle:5: found negative "-8", expected a capacity'),
        ("2 3 1 8", "2 3 nan 8", 'triangle:5: found "nan", expected a cost'),
        ("2 3 1 8", "2 3 8", "triangle:5: found the end of the line, expected a capacity"),
        ("1 3 10\n", "", "triangle:6: found the end of the file"),
        ("1 3 10\n", "1 3 10\n1 2 1\n", 'triangle:8: found "1", expected the end of the file'),
        ("3\n3\n1\n", "", 'triangle:1: found "6", expected only the counts'),
    ],
)
def test_bad_input_names_file_line_and_cause(triangle, old, new, message):
    triangle.write_text(TRIANGLE.replace(old, new))
    assert message in refusal("flow", triangle, ranks=2)


@pytest.mark.parametrize("end", [".nod", ".arc", ".mut", ".sup"])
def test_a_truncated_mnetgen_file_is_refused(tmp_path, end):
    write_mnetgen(tmp_path / "cut", 1)
    path = (tmp_path / "cut").with_suffix(end)
    rows = path.read_text().splitlines()
    path.write_text("\n".join([*rows[: len(rows) // 2], rows[len(rows) // 2].split()[0]]))
    assert f"{path}:" in refusal("flow", tmp_path / "cut.nod")


def test_a_list_of_links_with_its_demand(tmp_path):
    (tmp_path / "links.gz").write_bytes(gzip.compress(b"1 2 6 1\r\n2 3 8 1\r\n1 3 7 5\r\n"))
    (tmp_path / "demand").write_text("1\t3\t10")
    assert solve("flow", tmp_path / "links.gz", tmp_path / "demand")["objective"] == pytest.approx(
        32
    )
    assert "links comes first" in refusal("flow", tmp_path / "demand", tmp_path / "links.gz")


@pytest.mark.parametrize(
    "sample", sorted(DATA.glob("format-*/flow")), ids=lambda path: path.parent.name
)
def test_stored_files_of_every_format_version_still_open(tmp_path, triangle, sample):
    """Each sample is the triangle, stopped at a gap of 1e-2."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    walras("verify", tmp_path, triangle)
    assert solve("resume", tmp_path, triangle, "--gap", 1e-8)["objective"] == pytest.approx(32)


SMALL = [f"planar{n}" for n in (30, 50, 80, 100, 150, 300)] + [f"grid{n}" for n in range(1, 12)]
# planar2500 takes minutes, and is left to the benchmark.
LARGE = [pytest.param(name, marks=slow) for name in ("grid13", "grid15", "planar1000")]


@pytest.mark.parametrize("name", SMALL + LARGE)
def test_published_linear_optima(tmp_path, name):
    folder = name.rstrip("0123456789")
    summary = solve("flow", public(folder, name), "--out", tmp_path, ranks=2)
    assert summary["gap"] <= 1e-6
    assert summary["iterations"] <= 40
    assert summary["objective"] == pytest.approx(float(published(folder, name)["value"]), rel=1e-6)
    assert solve("verify", tmp_path)["fullest_link"] <= 1 + 1e-9


@pytest.mark.parametrize("name", ["pds1", "64-4-1", "grid1", "planar30"])
def test_public_mnetgen_files_match_the_arc_formulation(tmp_path, name):
    stem = public("mnetgen", name)
    summary = solve("flow", stem.with_suffix(".nod"), "--out", tmp_path, ranks=2)
    assert summary["objective"] == pytest.approx(arc_formulation(stem), rel=1e-6)
    walras("verify", tmp_path)


# From Table 8.1 of Babonneau's thesis.
@pytest.mark.parametrize(
    ("name", "cost", "value", "method"),
    [
        ("planar/planar30", "kleinrock", 40.5668, []),
        ("planar/planar30", "kleinrock", 40.5668, ["--no-refine"]),
        ("planar/planar30", "bpr", 4.44549e7, []),
        ("planar/planar30", "bpr", 4.44549e7, ["--no-refine"]),
        ("planar/planar300", "kleinrock", 329.120, []),
        ("planar/planar300", "bpr", 6.90748e8, []),
        ("grid/grid6", "kleinrock", 652.877, []),
        ("grid/grid6", "bpr", 1.05075e7, ["--no-refine"]),
        pytest.param("grid/grid15", "kleinrock", 1544.15, [], marks=slow),
        pytest.param("grid/grid15", "bpr", 3.61568e9, [], marks=slow),
    ],
)
def test_the_thesis_values_with_delays(tmp_path, name, cost, value, method):
    summary = solve("flow", public(name), "--cost", cost, *method, "--out", tmp_path, ranks=2)
    assert summary["objective"] == pytest.approx(value, rel=2e-5)
    walras("verify", tmp_path)


def test_the_thesis_pair_of_files_is_planar30():
    summary = solve("flow", public("oboe/MCF/Cpl30.txt"), public("oboe/MCF/Dpl30.txt"))
    assert summary["objective"] == pytest.approx(
        float(published("planar", "planar30")["value"]), rel=1e-6
    )
