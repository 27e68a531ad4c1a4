"""The climate command, against published runs and against Ipopt on the model in one piece."""

import csv
import shutil

import h5py
import numpy as np
import one_piece
import pytest
from harness import (
    DATA,
    SHORT,
    TOP,
    ipopt,
    published,
    refusal,
    slow,
    solve,
    table,
    walras,
)
from tampering import unnoticed

DICE, RICE = TOP / "configs/dice.ini", TOP / "configs/rice.ini"
UNCERTAIN = ["--scenarios", TOP / "configs/rice/scenarios.csv", "--learning-year", 2055]


def pathways(folder, name):
    """By scenario, region and period."""
    rows = table(folder / "pathways.csv")
    shape = [len({row[key] for row in rows}) for key in ("scenario", "region", "year")]
    return np.array([float(row[name]) for row in rows]).reshape(shape)


def solve_and_verify(folder, job, *words):
    summary = solve("climate", job, *words, "--out", folder)
    walras("verify", folder)
    assert summary["iterations"] <= 30
    return summary


def planet(folder, seed=1, regions=3):
    walras("generate", "climate", "--regions", regions, "--seed", seed, "--out", folder)
    return folder / "planet.ini"


def edited(folder, name, old, new):
    shutil.copytree(TOP / "configs/dice", folder / "dice")
    text = (folder / "dice" / name).read_text()
    assert old in text
    (folder / "dice" / name).write_text(text.replace(old, new, 1))
    return shutil.copy(DICE, folder)


def known(name):
    return float(published("climate", name)["value"])


def test_dice_has_its_published_welfare_and_no_bound(tmp_path):
    summary = solve_and_verify(tmp_path, DICE)
    assert summary["objective"] == pytest.approx(4517.31468, rel=1e-8)
    assert summary["solution"] == "local optimum"
    assert summary["lower_bound"] is summary["upper_bound"] is None


def test_dice_has_its_published_prices_and_temperatures(tmp_path):
    solve("climate", DICE, "--out", tmp_path)
    rows = {int(row["year"]): row for row in table(tmp_path / "pathways.csv")}
    for year in (2015, 2020, 2025, 2030, 2050, 2100):
        price = known(f"dice2016r_optimal_scc_{year}")
        assert float(rows[year]["carbon_price"]) == pytest.approx(price, rel=5e-3)
    for year in (2050, 2100, 2150, 2200):
        warming = known(f"dice2016r_optimal_temperature_{year}")
        assert float(rows[year]["temperature"]) == pytest.approx(warming, rel=5e-3)


def test_the_base_controls_of_rice_give_its_published_welfare(tmp_path):
    summary = solve_and_verify(tmp_path, RICE, "--policy", "simulate")
    assert summary["objective"] == pytest.approx(known("rice2010_BASE_run_welfare"), rel=1e-9)


def assert_agrees_with_ipopt(folder, job, tables, words, policy):
    theirs = one_piece.solve(tables, policy, ipopt(), tol=1e-10, mu_strategy="adaptive")
    assert solve_and_verify(folder, job, *words)["objective"] == pytest.approx(theirs.welfare, 1e-9)
    assert pathways(folder, "temperature")[0, 0, :20] == pytest.approx(
        theirs.temperatures[:20], 1e-6
    )


@slow
@pytest.mark.parametrize("limit", [None, 2])
def test_rice_agrees_with_ipopt(tmp_path, limit):
    words = ["--temperature-limit", limit] if limit else []
    policy = one_piece.Policy(repeats=True, temperature_limit=limit)
    assert_agrees_with_ipopt(tmp_path, RICE, TOP / "configs/rice", words, policy)


@pytest.mark.parametrize("seed", range(1 if SHORT else 3))
def test_a_budget_at_least_cost_agrees_with_ipopt(tmp_path, seed):
    words = ["--policy", "least-cost", "--carbon-budget", 2500]
    policy = one_piece.Policy(damage=False, carbon_budget=2500)
    assert_agrees_with_ipopt(tmp_path / "out", planet(tmp_path, seed), tmp_path, words, policy)


def test_a_concentration_limit_binds(tmp_path):
    solve_and_verify(tmp_path, DICE, "--concentration-limit", 500)
    assert pathways(tmp_path, "concentration").max() == pytest.approx(500, rel=1e-6)


@pytest.mark.parametrize("allocation", ["population", "emissions"])
def test_with_trade_the_markets_clear_and_the_budgets_balance(tmp_path, allocation):
    solve_and_verify(tmp_path, RICE, "--policy", "trade", "--allocation", allocation)
    names = "net_exports permit_sales goods_price carbon_price consumption output emissions"
    exports, sales, goods, carbon, consumed, output, emitted = (
        pathways(tmp_path, name)[0] for name in names.split()
    )
    assert np.all(abs(exports.sum(0)) <= 1e-6 * output.sum(0))
    for unsold, price in zip(sales.sum(0) / emitted[:, 0].sum(), carbon[0], strict=True):
        assert abs(unsold) <= 1e-6 or (unsold > 0 and price <= 1e-6 * carbon.max())
    budgets = (goods * (exports + carbon / 1000 * sales)).sum(1)
    assert np.all(abs(budgets) <= 1e-6 * (goods * consumed).sum(1))
    assert abs(sales).max() > 1
    weights = [float(row["negishi_weight"]) for row in table(tmp_path / "negishi_weights.csv")]
    assert len(weights) == 12 and min(weights) > 0


def test_one_region_alone_has_nobody_to_cheat():
    nash, optimal = (solve("climate", DICE, "--policy", name) for name in ("nash", "optimal"))
    assert nash["objective"] == pytest.approx(optimal["objective"], rel=1e-9)


def test_less_cooperation_gives_less_welfare_and_more_warming(tmp_path):
    found = [solve_and_verify(tmp_path, RICE, "--policy", p) for p in ("optimal", "nash", "none")]
    assert found[0]["objective"] > found[1]["objective"] > found[2]["objective"]
    assert (
        found[0]["peak_temperature"] < found[1]["peak_temperature"] < found[2]["peak_temperature"]
    )


def test_scenarios_part_only_once_they_are_known(tmp_path):
    solve_and_verify(tmp_path, DICE, *UNCERTAIN)
    low, middle, high = pathways(tmp_path, "control")[:, 0]
    assert list(low[:8]) == list(middle[:8]) == list(high[:8])
    assert low[8] < middle[8] < high[8]


def test_scenarios_that_are_alike_change_nothing(tmp_path):
    (tmp_path / "s.csv").write_text("scenario,sensitivity,probability\na,3.1,0.3\nb,3.1,0.7\n")
    summary = solve("climate", DICE, "--scenarios", tmp_path / "s.csv", "--learning-year", 2100)
    assert summary["objective"] == pytest.approx(4517.31468, rel=1e-8)


def test_ranks_and_a_resume_change_no_bit(tmp_path):
    words = ["climate", planet(tmp_path, regions=5), "--temperature-limit", 2.5]
    solve(*words, "--out", tmp_path / "whole")
    solve(*words, "--max-iterations", 4, "--out", tmp_path / "cut", ranks=3, expect=4)
    solve("resume", tmp_path / "cut", ranks=2)
    assert table(tmp_path / "cut/pathways.csv") == table(tmp_path / "whole/pathways.csv")


def test_the_three_forms_of_the_result_agree(tmp_path):
    solve("climate", RICE, "--out", tmp_path)
    emitted = pathways(tmp_path, "emissions")
    with h5py.File(tmp_path / "solution.h5") as file:
        assert list(file["solution/emissions"]) == list(emitted.ravel())
    with open(tmp_path / "iamc.csv", newline="") as file:
        header, *rows = csv.reader(file)
    assert header[:7] == ["Model", "Scenario", "Region", "Variable", "Unit", "2005", "2015"]
    assert len({tuple(row[:4]) for row in rows}) == len(rows)
    world = next(row[5:] for row in rows if row[2:4] == ["World", "Emissions|CO2"])
    assert np.array(world, float) == pytest.approx(1000 * emitted[0].sum(0))


def test_verify_notices_any_change(tmp_path):
    solve("climate", planet(tmp_path / "in"), "--policy", "trade", "--out", tmp_path / "out")
    assert unnoticed(tmp_path / "out") == []


def test_a_limit_out_of_reach_is_named():
    assert "temperature-limit" in refusal("climate", DICE, "--temperature-limit", 1.2, expect=3)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("regions.csv", "World,223", "World,-1", "regions.csv:3"),
        ("regions.csv", ",capital,", ",kapital,", "capital"),
        ("paths.csv", "World,2020", "Mars,2020", 'paths.csv:4: found "Mars"'),
        ("paths.csv", "World,2020", "World,2015", "paths.csv:4: found World in 2015 twice"),
        ("paths.csv", "7403", "nan", "paths.csv:3"),
        ("periods.csv", "2030,", "2031,", "periods.csv:6: found the year 2031"),
        ("physics.csv", "upper_carbon", "uper_carbon", 'physics.csv:4: found "uper_carbon"'),
    ],
)
def test_a_bad_table_is_refused_with_its_place(tmp_path, name, old, new, message):
    assert message in refusal("climate", edited(tmp_path, name, old, new))


def test_options_that_do_not_fit_are_refused():
    assert "at least one" in refusal("climate", DICE, "--policy", "least-cost")
    assert "go together" in refusal("climate", DICE, "--learning-year", 2050)
    assert "expected a cap" in refusal("climate", DICE, "--policy", "trade", ranks=2)


@pytest.mark.parametrize("sample", sorted(DATA.glob("format-*/climate")))
def test_stored_files_still_open(tmp_path, sample):
    """The sample stopped part of the way through DICE."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    inputs = [
        TOP / f"configs/dice/{name}.csv" for name in ("regions", "paths", "periods", "physics")
    ]
    walras("verify", tmp_path, *inputs)
    assert solve("resume", tmp_path, *inputs)["objective"] == pytest.approx(4517.31468, rel=1e-8)
