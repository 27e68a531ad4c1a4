"""Traffic from arrays. SciPy's shortest paths measure each result's gap, and give the skims."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from harness import TOP, TOWN, environment, public
from package import PACKAGE_PATH, walras
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from tntp_arrays import read_city

# Braess's network: 200 trips split into 25, 25 and 150, and each takes 5.75.
BRAESS = {
    "from": ["s", "a", "s", "b", "a"],
    "to": ["a", "t", "b", "t", "b"],
    "capacity": 100,
    "free_flow_time": [1, 3, 3, 1, 0.25],
    "alpha": [1, 0, 0, 1, 0],
    "beta": 1,
}
BRAESS_TRIPS = np.array([[0, 200], [0, 0]])
ZONES = 20


def grid(seed, side=7):
    """Links both ways, some of them free, and trips between the first nodes of a random order."""
    rng = np.random.default_rng(seed)
    node = rng.permutation(side * side).reshape(side, side)
    a, b = np.r_[node[1:].flat, node[:, 1:].flat], np.r_[node[:-1].flat, node[:, :-1].flat]
    count = 2 * len(a)
    links = {
        "from": np.r_[a, b],
        "to": np.r_[b, a],
        "capacity": rng.uniform(20, 60, count),
        "free_flow_time": rng.uniform(1, 3, count) * np.tile(rng.random(count // 2) > 0.1, 2),
        "length": rng.uniform(1, 2, count),
        "toll": rng.choice([0.0, 2.0], count),
    }
    return links, rng.uniform(0, 3, (ZONES, ZONES))


def shortest(links, costs, zones):
    size = max(links["from"].max(), links["to"].max()) + 1
    graph = csr_array((costs + 1e-300, (links["from"], links["to"])), shape=(size, size))
    return dijkstra(graph, indices=zones)[:, zones]


def check_equilibrium(links, trips, flows, costs, gap):
    """The flows carry the trips, and cost no more than the shortest paths would."""
    balance = np.bincount(links["to"], flows) - np.bincount(links["from"], flows)
    balance[:ZONES] -= trips.sum(axis=0) - trips.sum(axis=1)
    assert flows.min() >= 0 and np.abs(balance).max() < 1e-8
    least = (trips * shortest(links, costs, range(ZONES))).sum()
    assert -1e-12 * least <= flows @ costs - least <= gap * least


def bpr(links, flows):
    return links["free_flow_time"] * (1 + 0.15 * (flows / links["capacity"]) ** 4)


def test_braess_with_labels():
    links = pd.DataFrame(BRAESS, index=list("vwxyz"))
    roads = walras.TrafficModel(links, ["s", "t"])
    assert roads.skims()["time"].tolist() == [[0, 2.25], [np.inf, 0]]
    trips = pd.DataFrame([[0, 0], [200, 0]], index=["t", "s"], columns=["t", "s"])
    result = roads.assign(trips, gap=1e-10)
    assert result.flows.to_dict() == pytest.approx(dict(v=175, w=25, x=25, y=175, z=150), abs=1e-4)
    assert result.costs["v"] == pytest.approx(2.75)
    assert roads.skims()["time"].loc["s", "t"] == pytest.approx(5.75)
    assert "demand_loaded" in result._repr_html_()

    roads.update(free_flow_time=pd.Series([9, 1, 3, 3, 1], index=list("zyxwv")))
    assert list(roads.assign(trips, gap=1e-10).flows) == pytest.approx([100] * 4 + [0], abs=1e-4)


def test_the_system_optimum_leaves_the_bridge_and_a_hard_capacity_gets_a_queue():
    roads = walras.TrafficModel(BRAESS, ["s", "t"], gap=1e-9)
    best = roads.assign(BRAESS_TRIPS, objective="system")
    assert best.flows == pytest.approx([100] * 4 + [0], abs=1e-3)
    assert best.marginal_tolls == pytest.approx([1, 0, 0, 1, 0], abs=1e-4)
    # With 50 on the bridge, its route takes 4.75 and the others 5.25.
    roads.update(capacity=[100, 100, 100, 100, 25])
    held = roads.assign(BRAESS_TRIPS, hard_capacities=True, capacity_limit=2)
    assert held.flows == pytest.approx([125, 75, 75, 125, 50], abs=1e-3)
    assert held.queue_delays[4] == pytest.approx(0.5, abs=1e-4)
    assert roads.skims()["time"][0, 1] == pytest.approx(5.25, abs=1e-4)
    assert roads.assign(BRAESS_TRIPS).flows[4] == pytest.approx(150, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_every_change_of_trips_ends_at_an_equilibrium(seed):
    links, trips = grid(seed)
    rng = np.random.default_rng(seed)
    roads = walras.TrafficModel(links, range(ZONES))
    few = trips * (rng.random(trips.shape) < 0.1)
    one_row = trips * (np.arange(ZONES) == 17)[:, None]
    by_row = trips * rng.uniform(0.5, 1.5, (ZONES, 1))
    changes = [few, trips, 1.02 * trips, by_row, trips.T, one_row, 0 * trips, few, 1e-9 * trips]
    for turn, each in enumerate([*changes, trips]):
        # A run that is cut short leaves cycles in the flows.
        roads.assign(rng.permutation(each), max_iterations=2, groups=1 + turn // 7)
        result = roads.assign(each, gap=1e-6, groups=1 + turn // 7)
        assert result.status == "optimal"
        assert result.costs == pytest.approx(bpr(links, result.flows))
        check_equilibrium(links, each, result.flows, result.costs, 1e-6)
    assert roads.skims()["time"] == pytest.approx(shortest(links, result.costs, range(ZONES)))


def test_classes_pay_their_own_tolls():
    links, trips = grid(5)
    classes = {"car": {"value_of_time": 60}, "truck": {"pce": 2, "distance_factor": 0.5}}
    roads = walras.TrafficModel(links, range(ZONES), classes=classes, gap=1e-8)
    for toll in links["toll"], links["toll"][::-1]:
        roads.update(toll=toll)
        demand = {"truck": 0.2 * trips.T, "car": trips}
        result = roads.assign(demand)
        assert result.flows == pytest.approx(
            result.class_flows["car"] + 2 * result.class_flows["truck"], abs=1e-7
        )
        time, skims = bpr(links, result.flows), roads.skims()
        for name, costs in {"car": time + toll, "truck": time + 0.5 * links["length"]}.items():
            assert result.class_costs[name] == pytest.approx(costs)
            check_equilibrium(links, demand[name], result.class_flows[name], costs, 1e-6)
            assert skims[f"{name}_cost"] == pytest.approx(shortest(links, costs, range(ZONES)))
        assert skims["car_cost"] == pytest.approx(skims["car_time"] + skims["car_toll"])
        truck = roads.skims("truck")
        assert truck["cost"] == pytest.approx(truck["time"] + 0.5 * truck["distance"])
    alone = roads.assign({"car": trips})
    check_equilibrium(links, trips, alone.flows, bpr(links, alone.flows) + toll, 1e-8)


def test_the_town_is_solved_as_its_files_are_and_then_starts_warm():
    links, trips, through_zones = read_city(TOWN[0].parent, "town")
    run = walras.traffic(*TOWN, gap=1e-7, skims=True)
    roads = walras.TrafficModel(links, range(1, len(trips) + 1), through_zones, gap=1e-7)
    cold = roads.assign(trips)
    assert cold.objective == pytest.approx(run.summary["objective"], rel=2e-7)
    assert roads.skims()["time"] == pytest.approx(run.matrices["skims"]["time"], rel=1e-3)
    again = roads.assign(trips)
    assert again.summary["iterations"] == 1 and again.flows == pytest.approx(cold.flows, rel=1e-12)
    warm = roads.assign(1.02 * trips)
    assert warm.summary["iterations"] < cold.summary["iterations"]
    assert np.array_equal(roads.assign(trips, warm=False).flows, cold.flows)


def test_closed_zones_carry_no_through_traffic():
    trips = np.zeros((3, 3))
    trips[0, 1] = 200
    result = walras.TrafficModel(BRAESS, "sta", through_zones=False).assign(trips)
    assert result.flows.tolist() == [0, 0, 200, 200, 0]


def test_trips_without_a_path_are_refused_or_counted():
    roads = walras.TrafficModel(BRAESS, ["s", "t"])
    trips = [[3, 200], [7, 0]]
    with pytest.raises(walras.InfeasibleError, match="from zone t to zone s, for 7 trips"):
        roads.assign(trips)
    with pytest.warns(UserWarning, match="dropped 7 trips"):
        summary = roads.assign(trips, unreachable="drop").summary
    assert [summary[f"demand_{key}"] for key in ("loaded", "dropped", "within_zones")] == [
        200,
        7,
        3,
    ]


@pytest.mark.parametrize(
    "links, zones, trips, words",
    [
        ({"capacity": [1, 2]}, "st", BRAESS_TRIPS, "capacity has the shape"),
        ({"capacity": 0}, "st", BRAESS_TRIPS, "link 0 needs a positive capacity"),
        ({"beta": [1, 1, np.nan, 1, 1]}, "st", BRAESS_TRIPS, r"beta\[2\]: found nan"),
        ({"to": ["a", None, "b", "t", "b"]}, "st", BRAESS_TRIPS, "to has a missing id"),
        ({}, "sts", BRAESS_TRIPS, "the id 's' twice"),
        ({}, [1, 2], BRAESS_TRIPS, "no link leaves a zone"),
        ({}, "st", [[0, np.inf], [0, 0]], r"trips\[0, 1\]: found inf"),
        ({}, "st", [[0, 1, 2]], "trips has the shape"),
        ({}, "st", pd.DataFrame(BRAESS_TRIPS), "labels of trips"),
        ({}, "st", {}, "expected at least one"),
    ],
)
def test_bad_input_is_named(links, zones, trips, words):
    with pytest.raises(walras.InputError, match=words):
        walras.TrafficModel(BRAESS | links, zones).assign(trips)


def test_a_stopped_assignment_goes_on_and_threads_do_not_disturb_each_other():
    def assign(seed):
        links, trips = grid(seed, side=15)
        roads = walras.TrafficModel(links, range(ZONES), gap=1e-7)
        assert roads.assign(3 * trips, progress=lambda row: True).status == "interrupted"
        result = roads.assign(3 * trips)
        check_equilibrium(links, 3 * trips, result.flows, result.costs, 1e-7)
        return result.flows

    with ThreadPoolExecutor(2) as threads:
        together = list(threads.map(assign, range(4)))
    assert np.array_equal(together, list(map(assign, range(4))))


def test_ranks_give_the_bits_of_one_process(monkeypatch):
    for name, value in (environment(2) | {"OMPI_MCA_rmaps_base_oversubscribe": "1"}).items():
        monkeypatch.setenv(name, value)
    links, trips = grid(2)
    alone, shared = (walras.TrafficModel(links, range(ZONES), groups=2) for _ in range(2))
    demand = {"car": trips, "van": 0.1 * trips}
    assert np.array_equal(shared.assign(demand, ranks=2).flows, alone.assign(demand).flows)
    assert np.array_equal(shared.skims()["van_time"], alone.skims()["van_time"])
    result = shared.assign(1.1 * trips, ranks=2)
    check_equilibrium(links, 1.1 * trips, result.flows, result.costs, 1e-6)


ON_A_COMMUNICATOR = """
import numpy as np, walras
from mpi4py import MPI
from repeated import MODELS
for family, build in MODELS.items():
    shared, alone = build(walras), build(walras)
    for turn in range(3):
        result = shared(turn, comm=MPI.COMM_WORLD, groups=2)
        expected = alone(turn, groups=2)
        assert result.summary["ranks"] == 2
        assert result.objective == expected.objective, family
        assert np.array_equal(result.history["gap"], expected.history["gap"]), family
"""


def test_warm_solves_on_a_communicator_s_ranks_give_the_bits_of_one_process():
    pytest.importorskip("mpi4py")
    words = ["mpirun", "--oversubscribe", "-np", "2", sys.executable, "-m", "mpi4py", "-c"]
    paths = {"PYTHONPATH": f"{PACKAGE_PATH}:{TOP / 'bench'}", "PYTHONWARNINGS": "ignore"}
    subprocess.run([*words, ON_A_COMMUNICATOR], env=environment(2) | paths, check=True, timeout=120)


def test_a_four_step_model_settles():
    words = [sys.executable, TOP / "examples/four_step.py"]
    subprocess.run(words, env=os.environ | {"PYTHONPATH": PACKAGE_PATH}, check=True)


def test_sioux_falls_has_its_published_objective():
    links, trips, _ = read_city(public("tntp", "SiouxFalls_net.tntp").parent, "SiouxFalls")
    roads = walras.TrafficModel(links, range(1, 25))
    roads.assign(0.7 * trips.T)
    assert roads.assign(trips, gap=1e-10).objective == pytest.approx(42.31335287107440e5, rel=1e-9)
