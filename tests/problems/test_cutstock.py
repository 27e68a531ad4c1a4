"""Cutting stock against HiGHS on all patterns, and against published optima."""

import itertools
from collections import Counter

import numpy as np
import pytest
from harness import TOP, instances, public, published, refusal, slow, solve, table, walras
from scipy.optimize import linprog


def write_orders(path, stocks, orders):
    head = " ".join(f"{length} {cost}" for length, cost in stocks)
    path.write_text(f"{len(orders)}\n{head}\n" + "".join(f"{w} {d}\n" for w, d in orders.items()))
    return path


def over_all_patterns(stocks, orders, proper=True, integer=False):
    columns, costs = [], []
    for length, cost in stocks:
        most = [min(length // w, d if proper else length) for w, d in orders.items()]
        for pattern in itertools.product(*(range(m + 1) for m in most)):
            if np.dot(pattern, list(orders)) <= length:
                columns.append(pattern)
                costs.append(cost)
    demand = np.array(list(orders.values()))
    return linprog(costs, -np.transpose(columns), -demand, integrality=integer).fun


def pieces_cut(folder):
    pieces = Counter()
    for row in table(folder / "patterns.csv"):
        cuts = [part.split(" x ") for part in row["pieces"].split(" + ")]
        used = sum(int(copies) * float(length) for copies, length in cuts)
        assert used + float(row["waste"]) == float(row["stock"]) >= used
        pieces.update({float(length): int(copies) * int(row["rolls"]) for copies, length in cuts})
    return pieces


@pytest.mark.parametrize("seed", range(12))
def test_random_orders_against_all_patterns(tmp_path, seed):
    random = np.random.default_rng(seed)
    stocks = [(100, 1)] if seed % 2 else [(100, 9), (73, 7), (40, 4.25)]
    lengths = random.choice(np.arange(14, 70), 5, replace=False)
    orders = dict(zip(lengths.tolist(), random.integers(1, 3 + seed, 5).tolist(), strict=True))
    path = write_orders(tmp_path / "orders", stocks, orders)
    summary = solve("cutstock", path, "--out", tmp_path)
    optimum = over_all_patterns(stocks, orders, integer=True)
    assert summary["relaxation"] == pytest.approx(over_all_patterns(stocks, orders), rel=1e-6)
    assert summary["lower_bound"] <= summary["objective"] == pytest.approx(optimum, rel=1e-9)
    assert pieces_cut(tmp_path) == orders
    walras("verify", tmp_path)
    classic = solve("cutstock", path, "--patterns", "any", "--bound-only")["relaxation"]
    assert classic == pytest.approx(over_all_patterns(stocks, orders, proper=False), rel=1e-6)


def test_decimal_lengths_add_up_exactly(tmp_path):
    (tmp_path / "orders").write_text("2\n0.3\n0.1 5\n0.2 5\n")
    assert solve("cutstock", tmp_path / "orders")["rolls"] == 5


def test_a_huge_stock_and_demand_take_no_room(tmp_path):
    (tmp_path / "orders").write_text("2\n1000000000001\n600000000001 400000000\n400000000000 7\n")
    summary = solve("cutstock", tmp_path / "orders")
    assert (summary["status"], summary["rolls"]) == ("optimal", 400000000)


def test_the_plan_reads_as_text(tmp_path):
    rolls = solve("run", TOP / "configs/workshop.ini", "--out", tmp_path)["rolls"]
    assert f" {rolls} rolls in all" in (tmp_path / "plan.txt").read_text()
    assert pieces_cut(tmp_path)[1120.5] == 31


def test_an_item_longer_than_the_stock_is_named(tmp_path):
    (tmp_path / "orders").write_text("3\n100\n40\n101\n7\n")
    message = refusal("cutstock", tmp_path / "orders", expect=3, ranks=2)
    assert "orders:4: item 2, of length 101" in message


@pytest.mark.parametrize("row", ["-4 1", "0 1", "4 1.5", "4 1 1", "nan 1", "x"])
def test_bad_input_names_file_and_line(tmp_path, row):
    (tmp_path / "orders").write_text(f"2\n10\n3 1\n{row}\n")
    assert "orders:4: " in refusal("cutstock", tmp_path / "orders")


@slow
@pytest.mark.parametrize("name", instances("cutting-stock"))
def test_published_optima(tmp_path, name):
    optimum = float(published("cutting-stock", name)["value"])
    exact = name.startswith(("Falkenauer", "N"))
    path = public("cutting-stock", "csp", f"{name}.txt")
    summary = solve("cutstock", path, "--effort", 1 if exact else 0.02, "--out", tmp_path)
    assert summary["lower_bound"] <= optimum <= summary["objective"] <= optimum + (not exact)
    walras("verify", tmp_path)


def test_both_layouts_give_one_result():
    paths = [public("cutting-stock", each, "Falkenauer_u120_00.txt") for each in ("bpp", "csp")]
    first, second = (solve("cutstock", path) for path in paths)
    assert (first["relaxation"], first["objective"]) == (second["relaxation"], second["objective"])
