"""The families from arrays, in Python. Brute force and SciPy's HiGHS give the expected values."""

import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from harness import TOP, environment
from package import walras
from repeated import MODELS
from scipy import sparse
from scipy.optimize import linprog, minimize
from scipy.spatial.distance import cdist


def least_flow_cost(links, pairs):
    """One flow for each commodity and link, as one LP."""
    nodes, count = np.unique(links["from"]), len(pairs)

    def ends(table):
        leaves, enters = (nodes[:, None] == table[end].to_numpy() for end in ("from", "to"))
        return 1.0 * leaves - enters

    limited = np.isfinite(links["capacity"].values)
    return linprog(
        np.tile(links["cost"], count),
        np.tile(np.eye(len(links)), count)[limited],
        links["capacity"][limited],
        np.kron(np.eye(count), ends(links)),
        (ends(pairs) * pairs["volume"].values).T.ravel(),
    ).fun


def test_flow_follows_changes_and_its_paths_add_up():
    rng = np.random.default_rng(1)
    links = pd.DataFrame(itertools.permutations("abcde", 2), columns=["from", "to"])
    links = links.assign(cost=rng.uniform(1, 9, 20), capacity=rng.choice([2, 3, np.inf], 20))
    links.index = links["from"] + links["to"]
    pairs = pd.DataFrame({"from": [*"abc"], "to": [*"eda"], "volume": [5.0, 6, 4]}, index=[*"xyz"])
    model = walras.FlowModel(links, pairs, gap=1e-8)
    for factor in 1, 1.3:
        pairs = pairs.assign(volume=factor * pairs["volume"])
        model.update(commodities=pairs)
        result = model.solve()
        assert result.objective == pytest.approx(least_flow_cost(links, pairs), rel=1e-7)
        paths = pd.DataFrame(result.paths)
        assert dict(paths.groupby("commodity")["flow"].sum()) == pytest.approx(
            dict(pairs["volume"])
        )
        by_link = paths.explode("links").groupby("links")["flow"].sum()
        assert dict(by_link.reindex(links.index, fill_value=0)) == pytest.approx(dict(result.flows))


def test_flow_with_a_delay_and_without_room():
    # Kleinrock's marginal delays c / (c - x)^2 are equal at flows of 2 and 6.
    links = {"from": [1, 1], "to": [2, 2], "cost": 0, "capacity": [4, 9]}
    model = walras.FlowModel(links, {"from": [1], "to": [2], "volume": [8]}, cost="kleinrock")
    for _ in range(2):
        assert model.solve(gap=1e-10).flows == pytest.approx([2, 6], abs=1e-3)
    with pytest.raises(walras.InfeasibleError) as raised:
        model.solve(cost="linear", demand_scale=2)
    assert raised.value.summary["routable_share"] == pytest.approx(13 / 16, rel=1e-3)


def test_a_cutting_plan_meets_the_orders():
    # 3.5 rolls' length is ordered; then 4.5, of which short rolls take 0.5 at a cost of 0.6.
    model = walras.CutstockModel([0.5, 0.6, 0.4, 0.5], [1, 2, 2, 2], stock=1)
    result = model.solve()
    assert (result.objective, result.lengths.tolist()) == (4, [0.6, 0.5, 0.4])
    assert (result.rolls @ result.patterns).tolist() == [2, 3, 2]
    assert result.prices @ [2, 3, 2] == pytest.approx(3.5, rel=1e-5)
    model.update(demand=[3, 2, 2, 2], stock=[1, 0.5], cost=[1, 0.6])
    result = model.solve()
    assert result.objective == pytest.approx(4.6)
    assert all(result.patterns @ result.lengths <= np.array([1, 0.5])[result.stock] + 1e-12)
    with pytest.raises(walras.InfeasibleError, match="item 1"):
        walras.cutstock([3, 11], stock=10)


def test_jobs_go_to_agents_by_their_labels():
    rng = np.random.default_rng(2)
    cost, use = (pd.DataFrame(rng.integers(1, 9, (3, 6)), [*"abc"], [*"uvwxyz"]) for _ in range(2))
    model = walras.GapModel(cost, use.iloc[::-1, ::-1], 0)
    with pytest.raises(walras.InfeasibleError):
        model.solve()
    choices = np.eye(3)[list(itertools.product(range(3), repeat=6))].transpose(0, 2, 1)
    for room in 12, 9:
        model.update(capacity=room)
        fitting = choices[((choices * use.values).sum(axis=2) <= room).all(axis=1)]
        result = model.solve()
        assert result.objective == (fitting * cost.values).sum(axis=(1, 2)).min()
        assert sum(cost.at[agent, job] for job, agent in result.agents.items()) == result.objective


def test_medians_are_the_best_of_all_choices():
    rng = np.random.default_rng(3)
    towns = pd.DataFrame(rng.uniform(1, 9, (9, 3)), [*"abcdefghi"], ["x", "y", "weight"])
    table = cdist(towns[["x", "y"]], towns[["x", "y"]])
    model = walras.PMedianModel(towns)
    for p in 2, 3:
        choices = itertools.combinations(range(9), p)
        best = min(choices, key=lambda sites: towns["weight"] @ table[:, sites].min(axis=1))
        result = model.solve(p=p)
        assert (
            list(result.medians) == list(towns.index[list(best)]) == sorted(set(result.served_by))
        )
        assert result.objective == pytest.approx(result.distances @ towns["weight"])
    assert tuple(walras.pmedian(distances=table, weights=towns["weight"], p=3).medians) == best


def test_a_tour_is_the_shortest_of_all():
    rng = np.random.default_rng(4)
    model = walras.TourModel(distances=1 - np.eye(4))
    assert model.solve().objective == 4
    for points in rng.uniform(0, 9, (2, 7, 2)):
        table = cdist(points, points)
        tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, 7))])
        model.update(points=points, distances=None)
        result = model.solve()
        assert result.objective == pytest.approx(table[tours, np.roll(tours, 1, 1)].sum(1).min())
        assert table[result.order, np.roll(result.order, 1)].sum() == pytest.approx(
            result.objective
        )
        assert sorted(result.order) == list(range(7)) and result.order[0] == 0


def test_a_classifier_has_the_optimum_of_its_dual():
    rng = np.random.default_rng(5)
    samples = pd.DataFrame(rng.normal(size=(40, 3)), columns=[*"abc"])
    signs = np.sign(samples["a"] - samples["c"] + rng.normal(0.5, 0.5, 40)).values
    signed = np.c_[samples, np.full(40, 2)] * signs[:, None]
    model = walras.SvmModel(samples, np.where(signs > 0, "yes", "no"), bias=2, gap=1e-9)
    for c in 1, 0.3:
        dual = minimize(
            lambda a: (a @ signed @ signed.T @ a / 2 - a.sum(), signed @ signed.T @ a - 1),
            np.zeros(40),
            jac=True,
            bounds=[(0, c)] * 40,
            tol=1e-15,
        )
        result = model.solve(c=c)
        assert result.objective == pytest.approx(-dual.fun, rel=1e-7)
        assert [*result.weights, result.intercept / 2] == pytest.approx(dual.x @ signed, abs=1e-3)
    right = (result.predict(samples[[*"cba"]]) == "yes") == (signs > 0)
    assert right.mean() == result.summary["training_accuracy"]
    again = walras.svm(sparse.csr_array(samples.values), signs, c=0.3, bias=2)
    assert again.objective == pytest.approx(result.objective, rel=2e-6)


def test_the_farmer_plants_as_in_birge_and_louveaux():
    """Introduction to Stochastic Programming, section 1.1: the profit is 108,390."""
    names = ["wheat", "corn", "beets", "buy wheat", "buy corn", "w", "c", "b", "cheap b"]
    matrix = pd.DataFrame(0.0, ["land", "feed wheat", "feed corn", "sell beets"], names)
    matrix.loc["land", names[:3]] = 1
    matrix.loc["feed wheat", ["buy wheat", "w"]] = matrix.loc["feed corn", ["buy corn", "c"]] = (
        1,
        -1,
    )
    matrix.loc["sell beets", ["b", "cheap b"]] = -1
    mean = zip(matrix.index[1:], names, [2.5, 3, 20], strict=False)
    yields = {(row, crop): tons * np.array([1.2, 1, 0.8]) for row, crop, tons in mean}
    model = walras.StochasticModel(
        [150, 230, 260, 238, 210, -170, -150, -36, -10],
        matrix,
        [-np.inf, 200, 240, 0],
        [500, np.inf, np.inf, np.inf],
        upper=[np.inf] * 7 + [6000, np.inf],
        second_stage=np.arange(9) > 2,
        entries=yields,
        gap=1e-9,
    )
    result = model.solve(value_of_information=True)
    assert result.objective == pytest.approx(-108390)
    assert dict(result.decisions) == pytest.approx(
        {"wheat": 170, "corn": 80, "beets": 250}, abs=1e-3
    )
    assert result.summary["evpi"] == pytest.approx(7016, abs=1)
    model.update(entries={place: tons[1:2] for place, tons in yields.items()})
    assert model.solve().objective == pytest.approx(-118600)


@pytest.mark.parametrize("method", ["benders", "dual"])
def test_a_newsvendor_with_random_sides_and_costs(method):
    demand, penalty, chances = np.array([2.5, 5, 9]), np.array([2, 1.5, 4]), [0.5, 0.3, 0.2]
    random = {"sides": {0: demand}, "costs": {1: penalty}, "probabilities": chances}
    model = walras.StochasticModel([1, 0], [[1, 1]], 7, integer=1, second_stage=[0, 1], **random)
    model.update(integer=method == "dual")
    for most in 9, 2:
        model.update(upper=[most, 20])
        orders = np.arange(0, most + 0.1, 1 if method == "dual" else 0.5)
        short = np.maximum(demand - orders[:, None], 0)
        least = (orders + (np.ceil(short) if method == "dual" else short) * penalty @ chances).min()
        assert model.solve(method=method).objective == pytest.approx(least, rel=2e-6)


def test_climate_tables_give_what_their_files_do():
    names = "regions", "paths", "periods", "physics"
    tables = {name: pd.read_csv(TOP / f"configs/dice/{name}.csv", comment="#") for name in names}
    run = walras.climate(TOP / "configs/dice.ini")
    model = walras.ClimateModel(**tables)
    cold = model.solve()
    assert cold.objective == run.summary["objective"]
    pd.testing.assert_frame_equal(
        pd.DataFrame(cold.pathways), pd.DataFrame(run.tables["pathways"]), check_dtype=False
    )
    assert model.solve().summary["iterations"] < cold.summary["iterations"]
    model.update(scenarios={"scenario": ["low", "high"], "sensitivity": [2, 4], "probability": 0.5})
    found = pd.DataFrame(model.solve(learning_year=2050).pathways)
    prices = found.pivot(index="year", columns="scenario", values="carbon_price")
    assert prices.loc[2100, "high"] > prices.loc[2100, "low"]
    with pytest.raises(walras.InputError, match="regions: row 0: found -1, expected capital"):
        model.update(regions=tables["regions"].assign(capital=-1))
    with pytest.raises(walras.InputError, match='column "typo"'):
        model.update(periods=tables["periods"].assign(typo=1))


def newsvendor(**changes):
    given = {"matrix": [[1, 1]], "row_lower": 0, "second_stage": [0, 1], "sides": {0: [1, 2]}}
    return walras.stochastic([1, 2], **given | changes)


PAIR = {"from": [1], "to": [2], "cost": 1, "volume": 1}


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: walras.flow(PAIR | {"cost": np.nan}, PAIR), r"cost\[0\]: found nan"),
        (lambda: walras.flow(PAIR, PAIR | {"to": [3]}), "the node 3, but no link"),
        (lambda: walras.flow(PAIR, PAIR, cost="bpr"), "needs a capacity"),
        (lambda: walras.cutstock([1, 2], demand=[1, 0.5], stock=3), "expected a whole number"),
        (lambda: walras.cutstock([1 / 3], stock=1000), "within 15 digits"),
        (lambda: walras.cutstock([1], demand=0, stock=3), "0 pieces"),
        (lambda: walras.gap([[1, 2]], use=[[1]], capacity=1), "use has the shape"),
        (lambda: walras.gap([[1]], use=[[-1]], capacity=1), r"use\[0\]: found -1"),
        (lambda: walras.tour([[0, 0], [1, 1]]), "at least 3"),
        (lambda: walras.tour(distances=[[0, 1], [2, 0]]), "as the other way"),
        (lambda: walras.pmedian([[0, 0], [1, 1]], p=3), "option p: found 3"),
        (lambda: walras.svm([[1], [2], [3]], [1, 2, 3]), "3 distinct labels"),
        (lambda: walras.svm([[1], [np.inf]], [1, 2]), "found inf"),
        (lambda: newsvendor(probabilities=[0.5, 0.6]), "sum to 1.1"),
        (lambda: newsvendor(sides={1: [1, 2]}), "which the matrix does not have"),
        (lambda: newsvendor(costs={0: [1, 2]}), "a column of the second stage"),
        (lambda: newsvendor(row_lower=None), "no finite bound"),
        (lambda: newsvendor(second_stage=0), "each stage needs a column"),
        (lambda: walras.traffic(PAIR, [[1]]), "needs zones"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(walras.InputError, match=words):
        call()


def test_a_refused_update_changes_nothing():
    model = walras.CutstockModel([6, 4], 2, stock=10)
    with pytest.raises(walras.InputError):
        model.update(demand=5, stock=-1)
    assert model.solve().objective == 2


def objectives(family, **options):
    solve = MODELS[family](walras)
    return [solve(turn, **options).objective for turn in range(3)]


def test_models_solve_at_once_from_two_threads():
    twice = [family for family in MODELS for _ in range(2)]
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(objectives, twice)) == list(map(objectives, twice))


@pytest.mark.parametrize("family", ["flow", "pmedian"])
def test_ranks_find_the_same_optimum(family, monkeypatch):
    for name, value in (environment(2) | {"OMPI_MCA_rmaps_base_oversubscribe": "1"}).items():
        monkeypatch.setenv(name, value)
    shared = MODELS[family](walras)(0, ranks=2)
    assert shared.summary["ranks"] == 2
    assert shared.objective == pytest.approx(objectives(family)[0], rel=2e-6)
