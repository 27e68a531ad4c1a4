"""Delay functions, classes, turns, detour limits, elastic demand and hard capacities, against
textbook answers and a solver over all paths."""

import itertools
import json
import math

import numpy as np
import pytest
from harness import DATA, TOWN, refusal, solve, walras
from roads import column, grid, link, matrix, over_all_paths, time_on, walks, write_gmns, write_rows

SEEDS = pytest.mark.parametrize("seed", range(3))


@pytest.fixture
def run(tmp_path):
    def solve_and_verify(links, trips, *words, job="", gap=1e-11):
        write_gmns(tmp_path, links, trips)
        (tmp_path / "job.ini").write_text("command = traffic\nnetwork = .\n" + job)
        summary = solve("run", tmp_path / "job.ini", "--gap", gap, "--out", tmp_path, *words)
        walras("verify", tmp_path)
        return summary

    return solve_and_verify


def test_pigous_price_of_anarchy_is_four_thirds(run, tmp_path):
    links = [link("s", "t", 1), link("s", "t", 1e-9, alpha=1e9)]
    summary = run(links, {("s", "t"): 1}, "--objective", "system")
    assert summary["price_of_anarchy"] == pytest.approx(4 / 3)
    assert column(tmp_path, "flow") == pytest.approx([0.5, 0.5])
    assert column(tmp_path, "marginal_toll") == pytest.approx([0, 0.5])


def test_closing_braesss_link_takes_a_trip_from_92_to_83(run):
    steep, flat = {"time": 1e-9, "alpha": 1e10}, {"time": 50, "alpha": 0.02}
    links = [link(1, 3, **steep), link(1, 4, **flat), link(3, 2, **flat), link(4, 2, **steep)]
    links.append(link(3, 4, 10, alpha=0.1))
    base, closed = run(links, {(1, 2): 6}, job="[scheme closed]\nclose = 3>4\n")["schemes"]
    assert [base["total_cost"], closed["total_cost"]] == pytest.approx([6 * 92, 6 * 83])
    assert closed["vehicle_time_change"] == pytest.approx(-54)


@SEEDS
@pytest.mark.parametrize("objective", ["user", "system"])
def test_each_link_has_its_own_delay_and_preload(run, tmp_path, seed, objective):
    links, trips = grid(seed)
    kinds = [
        {"vdf_type": "conical", "alpha": 5},
        {"vdf_type": "akcelik", "alpha": 3, "beta": 2},
        {"vdf_type": "davidson", "capacity": 14},
        {"vdf_type": "kleinrock", "capacity": 12},
        {},
    ]
    links = [each | kinds[(a + seed) % 5] | {"preload": a % 3} for a, each in enumerate(links)]
    summary = run(links, trips, "--objective", objective)
    value, flows, _ = over_all_paths(links, trips, system=objective == "system")
    assert summary["objective"] == pytest.approx(value, rel=1e-8)
    assert column(tmp_path, "flow") == pytest.approx(flows, abs=1e-3)


@SEEDS
@pytest.mark.parametrize("method", [[], ["--no-refine"]], ids=["refined", "plain"])
def test_classes_have_their_own_weight_tolls_and_bans(run, tmp_path, seed, method):
    links, trips = grid(seed)
    links[0] |= {"toll": 0.5, "toll_truck": 1.5}
    links[10] |= {"allowed_uses": "auto, bike"}
    job = "[class car]\nvalue-of-time = 30\n[class truck]\npce = 2.5\ndemand-scale = 0.2\n"
    job += "value-of-time = 120\ndistance-factor = 0.4\nbanned = 5>4\n"

    def extra(pair, path):
        if pair[2] == "car":
            return 2 * 0.5 * (0 in path)
        cost = 0.5 * 1.5 * (0 in path) + 0.4 * sum(links[a]["length"] for a in path)
        return None if {10, 5} & set(path) else cost

    both = {(*p, c): v * k for p, v in trips.items() for c, k in (("car", 1), ("truck", 0.5))}
    summary = run(links, trips, "--groups", 1 + seed, *method, job=job, gap=1e-9)
    value, flows, _ = over_all_paths(links, both, extra)
    assert summary["objective"] == pytest.approx(value, rel=1e-8)
    cars, trucks = column(tmp_path, "flow_car"), column(tmp_path, "flow_truck")
    assert cars + 2.5 * trucks == pytest.approx(flows, abs=1e-3)
    assert trucks[5] == trucks[10] == 0
    assert summary["toll_revenue"] == pytest.approx(0.5 * cars[0] + 1.5 * trucks[0])
    assert summary["vehicle_distance"] == pytest.approx(
        (cars + trucks) @ [x["length"] for x in links]
    )
    assert summary["demand_loaded"] == pytest.approx(1.2 * sum(trips.values()))


@SEEDS
@pytest.mark.parametrize("u_turns", ["allow", "ban"])
def test_turn_penalties_and_bans(run, tmp_path, seed, u_turns):
    links, trips = grid(seed)
    rules = {(1, 2, 3): "ban", (4, 5, 6): "ban", (2, 5, 6): 0.7, (5, 2, 1): 1.1}
    rows = [{"from": a, "via": b, "to": c, "penalty": p} for (a, b, c), p in rules.items()]

    def extra(pair, path):
        nodes = [pair[0], *(links[a]["to_node_id"] for a in path)]
        turns = list(zip(nodes, nodes[1:], nodes[2:], strict=False))
        costs = [rules.get(t, "ban" if t[0] == t[2] and u_turns == "ban" else 0) for t in turns]
        return None if "ban" in costs else sum(costs)

    summary = run(links, trips, "--turns", write_rows(tmp_path / "t", rows), "--u-turns", u_turns)
    value, flows, _ = over_all_paths(links, trips, extra, again=True)
    assert summary["objective"] == pytest.approx(value, rel=1e-8)
    assert column(tmp_path, "flow") == pytest.approx(flows, abs=1e-3)


def shortest(links, pair, lengths):
    return min(sum(lengths[a] for a in path) for path in walks(links, *pair, False))


@SEEDS
@pytest.mark.parametrize("measure", ["equilibrium", "free-flow", "distance"])
def test_the_detour_limit_leaves_out_long_paths(run, seed, measure):
    links, trips = grid(seed)
    trips = {pair: 1.5 * volume for pair, volume in trips.items()}
    flows = over_all_paths(links, trips)[1] if measure == "equilibrium" else np.zeros(len(links))
    normal = list(itertools.starmap(time_on, zip(links, flows, strict=True)))
    normal = [each["length"] for each in links] if measure == "distance" else normal

    def extra(pair, path):
        return 0 if sum(normal[a] for a in path) <= 1.03 * shortest(links, pair, normal) else None

    words = ["--objective", "system", "--detour-limit", 1.03, "--detour-by", measure]
    value = over_all_paths(links, trips, extra, system=True)[0]
    assert run(links, trips, *words, "--groups", 1 + seed)["objective"] == pytest.approx(value)
    assert value > over_all_paths(links, trips, system=True)[0] * (1 + 1e-5)


@SEEDS
@pytest.mark.parametrize("more", [[], ["--hard-capacities"]], ids=str)
def test_elastic_demand(run, tmp_path, seed, more):
    links, trips = grid(seed)
    trips = {pair: 3 * volume for pair, volume in trips.items()}
    free = [each["vdf_fftt"] for each in links]

    def benefit(pair, made):
        reference, log = shortest(links, pair, free), math.log(made / trips[pair])
        return reference * made * (1 + (1 - log) / 0.6), reference * (1 - log / 0.6)

    limits = np.array([x["capacity"] for x in links]) if "--hard-capacities" in more else None
    summary = run(links, trips, "--elasticity", 0.6, "--groups", 1 + seed, *more, gap=1e-10)
    _, flows, made = over_all_paths(links, trips, benefit=benefit, limits=limits)
    assert column(tmp_path, "flow") == pytest.approx(flows, abs=2e-3)
    assert summary["demand_loaded"] == pytest.approx(made.sum(), rel=1e-4)
    assert matrix(tmp_path / "trips_made.omx", "trips").sum() == pytest.approx(made.sum(), rel=1e-4)


def test_demand_can_pivot_about_the_base(run):
    """At a cost of 2 the base makes its 10 trips, and at 1 the scheme makes 10 e^(1/4)."""
    words = ["--elasticity", 0.5, "--pivot", "base"]
    rows = run([link(1, 2, 2)], {(1, 2): 10}, *words, job="[scheme quick]\ntime 1 = *0.5\n")
    assert [row["demand_loaded"] for row in rows["schemes"]] == pytest.approx(
        [10, 10 * math.exp(0.25)], rel=1e-5
    )


@SEEDS
@pytest.mark.parametrize("cost", ["linear", "bpr"])
def test_hard_capacities(run, tmp_path, seed, cost):
    links, trips = grid(seed)
    same = [each | {"alpha": 0} for each in links] if cost == "linear" else links
    # Every link may carry the flows of some other equilibrium, and a little more.
    other = over_all_paths([each | {"vdf_fftt": 1, "alpha": 9} for each in links], trips)[1]
    limit = 1.02 * max(other / [each["capacity"] for each in links])
    words = ["--hard-capacities", "--capacity-limit", limit, "--cost", cost, "--groups", 1 + seed]
    summary = run(links, trips, *words, gap=1e-9)
    limits = np.array([limit * each["capacity"] for each in links])
    assert summary["objective"] == pytest.approx(over_all_paths(same, trips, limits=limits)[0])
    assert all(column(tmp_path, "flow") <= limits) and column(tmp_path, "queue_delay").max() > 0


def test_a_queue_makes_up_for_the_longer_way(run, tmp_path):
    links = [link(1, 2, 1, capacity=3), link(1, 2, 5, capacity=9), link(2, 3, 1, capacity=4)]
    run(links, {(1, 3): 4}, "--hard-capacities", gap=1e-9)
    assert column(tmp_path, "flow") == pytest.approx([3, 1, 4])
    assert column(tmp_path, "queue_delay")[:2] == pytest.approx([4, 0])


@pytest.mark.parametrize("words", [["--hard-capacities"], ["--cost", "davidson"]], ids=str)
@pytest.mark.parametrize("trips", [4.01, 40])
def test_trips_that_do_not_fit_name_the_links(tmp_path, words, trips):
    links = [link("a", "b", 1, 90, 0.1), link("b", "c", 1, 4, 0.1)]
    folder = write_gmns(tmp_path, links, {("a", "c"): trips})
    assert refusal("traffic", folder, *words, expect=3).endswith("overflow most on b>c")


def test_trips_that_fit_only_by_a_very_long_way_are_not_called_infeasible(tmp_path):
    links = [link("a", "b", 1, 4, 0.1), link("a", "b", 1e4, 90, 0.1)]
    folder = write_gmns(tmp_path, links, {("a", "b"): 5})
    summary = solve("traffic", folder, "--cost", "davidson", expect=4)
    assert summary["status"] == "stalled"
    assert "99.99% full" in summary["cause"]


@pytest.mark.parametrize("name", ["bpr", "conical", "akcelik", "classes"])
def test_the_town_agrees_with_aequilibrae(tmp_path, name):
    known = json.loads((DATA / "aequilibrae.json").read_text())[name]
    (tmp_path / "job.ini").write_text(known["classes"])
    words = ["--job", tmp_path / "job.ini", "--cost", known["delay"], "--gap", 1e-9, "--skims"]
    solve("traffic", *TOWN, *words, "--out", tmp_path)
    assert column(tmp_path, "flow")[::25] == pytest.approx(known["flow"], abs=5)
    assert matrix(tmp_path / "skims.omx", "car_time")[0] == pytest.approx(known["time"], rel=2e-3)
