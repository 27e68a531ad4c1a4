"""The command solve: its choice, and each method against derivations and HiGHS."""

import json
import random
import re
import shutil

import pyomo.environ as pyo
import pytest
from harness import (
    DATA,
    SANITIZED,
    SHORT,
    TOP,
    refusal,
    slow,
    solve,
    table,
    walras,
    with_little_memory,
)
from model_runs import TABLES, assert_ends_as, energy, highs, write
from programs import COST, SIDE, Model, invent_blocks, invent_columns, invent_row
from tampering import unnoticed

FACTORIES = TOP / "configs/factories/factories.lp"
LINEAR_METHODS = ["ipm", "lagrangian", "benders", "whole"]
INTEGER_METHODS = ["lagrangian", "benders", "whole"]

# A unit of capacity costs 3, and saves 2 in each town that is short. So it grows to the second
# largest need, 4. One more unit of need costs 0, 1 and 2 in the three towns.
TOWNS = """Minimize
 3 size + 2 buy1 + 2 buy2 + 2 buy3
Subject To
 town1: size + buy1 >= 2.5
 town2: size + buy2 >= 4
 town3: size + buy3 >= 7
End
"""
# In whole numbers the size is 5, for 15 + 2 * 2.5, against 12 + 2 * (0.75 + 3.5) at 4.
WHOLE_TOWNS = (
    TOWNS.replace(">= 4", ">= 4.75").replace(">= 7", ">= 7.5").replace("End", "General\n size\nEnd")
)
# The least of (x - 2)^2 + (y - 3)^2 - 13 under x + y <= 1 is at (0, 1).
BOWL = "Minimize\n -4 x - 6 y + [ 2 x ^ 2 + 2 y ^ 2 ] / 2\nSubject To\n sum: x + y <= 1\nEnd\n"
CONFLICT = """Minimize
 x + y + z
Subject To
 idle: x + z <= 50
 much: x + y >= 9
 little_x: x <= 3
 spare: y + z >= 1
 little_y: 2 y <= 8
End
"""
RAY = """Maximize
 x + y - z
Subject To
 follow: x - 2 y = 1
 other: z + w >= 2
 most: w <= 5
End
"""


def values(path):
    return {name: float(value) for name, value in (row.values() for row in table(path))}


def add_rows(path, *rows):
    path.write_text(path.read_text().replace("Bounds\n", "\n".join([*rows, "Bounds\n"])))
    return path


def draws(count):
    return range(3 if SHORT else count)


def assert_agrees(words, model, out):
    """An integer model whose LP is feasible has no certificate of infeasibility."""
    return assert_ends_as(words, model.optimum(), out, model.optimum(False) == "infeasible")


def invent_linked(seed, kind, folder):
    """Blocks of different sizes under a few linking columns. A row may tie two of them."""
    chance, point = random.Random(seed), {}
    model = Model(chance.choice([1, -1]), numbers={(SIDE, COST): chance.randint(-5, 5)})
    linking = invent_columns(model, chance, "link", chance.randint(1, 3), kind, point)
    invent_row(model, chance, "first", linking, point)
    blocks = []
    for b in range(chance.randint(4, 7)):
        blocks.append(invent_columns(model, chance, f"x{b}", chance.randint(2, 4), "real", point))
        for i in range(chance.randint(1, 3)):
            invent_row(model, chance, f"r{b}_{i}", blocks[-1] + linking, point)
    if chance.random() < 0.5:
        invent_row(model, chance, "tie", blocks[0] + blocks[1], point)
    write(folder, model.mps(), "model.mps")
    return model


@pytest.mark.parametrize("method", LINEAR_METHODS)
def test_every_method_writes_the_same_four_tables(tmp_path, method):
    words = [write(tmp_path, TOWNS), "--method", method, "--gap", 1e-8]
    assert assert_ends_as(words, 18, tmp_path)["method"] == method
    expected = [
        {"size": 4, "buy1": 0, "buy2": 0, "buy3": 3},
        {"town1": 0, "town2": 1, "town3": 2},
        {"size": 0, "buy1": 2, "buy2": 1, "buy3": 0},
        {"town1": 4, "town2": 4, "town3": 7},
    ]
    assert [values(tmp_path / name) for name in TABLES] == [
        pytest.approx(each, abs=1e-5) for each in expected
    ]


@pytest.mark.parametrize("method", INTEGER_METHODS)
def test_an_integer_model_gets_the_prices_of_its_lp_with_the_integers_fixed(tmp_path, method):
    summary = solve("solve", write(tmp_path, WHOLE_TOWNS), "--method", method, "--out", tmp_path)
    assert (summary["method"], summary["objective"]) == (method, pytest.approx(20))
    assert 19.75 - 1e-4 <= summary["relaxation"] <= 20
    assert values(tmp_path / "decisions.csv") == {"size": 5, "buy1": 0, "buy2": 0, "buy3": 2.5}
    assert values(tmp_path / "prices.csv") == {"town1": 0, "town2": 0, "town3": 2}
    assert values(tmp_path / "reduced_costs.csv")["size"] == 1
    walras("verify", tmp_path)


def facilities(folder, sites=4, customers=12):
    chance, open_ = random.Random(1), [f"open{s}" for s in range(sites)]
    costs, rows = [f"{chance.randint(20, 40)} {name}" for name in open_], []
    for c in range(customers):
        costs += [f"{chance.randint(1, 20)} x{s}_{c}" for s in range(sites)]
        rows.append(" + ".join(f"x{s}_{c}" for s in range(sites)) + " = 1")
        rows += [f"x{s}_{c} - open{s} <= 0" for s in range(sites)]
    return write(folder, "\n".join(["Min", " + ".join(costs), "st", *rows, "Bin", *open_, "End\n"]))


def test_auto_chooses_by_the_structure_and_says_why(tmp_path):
    walras("generate", "blocks", "--integer", "--products", 3, "--out", tmp_path)
    knapsack = "Max\n 5 a + 4 b + 3 c\nst\n 2 a + 3 b + c <= 4\nBinary\n a b c\nEnd\n"
    blocks = [tmp_path / "factories.lp", "--find-blocks", "--bound-only"]
    for words, method, found, said in [
        ([write(tmp_path, BOWL, "bowl.lp")], "ipm", {}, "a quadratic program of 1 row"),
        ([FACTORIES], "ipm", {}, "since it is continuous"),
        ([DATA / "cases/two_blocks.nl"], "ipm", {"blocks": 2, "linking_rows": 1}, "nonlinear"),
        ([FACTORIES, FACTORIES.with_suffix(".dec")], "lagrangian", {"linking_rows": 8}, ".dec"),
        (blocks, "lagrangian", {"blocks": 6, "linking_rows": 3}, "6 blocks and 3 linking rows"),
        ([facilities(tmp_path)], "benders", {"blocks": 12, "linking_columns": 4}, "continuous"),
        ([tmp_path / "model.lp", "--no-blocks"], "whole", {"blocks": 1}, "no blocks"),
        ([write(tmp_path, knapsack, "one.lp")], "whole", {"blocks": 1}, "no few rows or columns"),
    ]:
        done = walras("solve", *words, "--json")
        summary, line = json.loads(done.stdout), done.stderr.splitlines()[0]
        assert summary["method"] == method
        assert found.items() <= summary["structure"].items()
        assert said in line
        assert f"method {method}" in line


@pytest.mark.parametrize(
    ("domain", "method", "optimum"), [(pyo.Reals, "ipm", 7.5), (pyo.Integers, "whole", 7)]
)
def test_a_linear_nl_file_is_solved_like_any_other(tmp_path, domain, method, optimum):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(domain=domain, bounds=(0, 9)), pyo.Var(bounds=(0, 9))
    m.most = pyo.Constraint(expr=2 * m.x + 2 * m.y + 1 <= 6)
    m.gain = pyo.Objective(expr=3 * m.x + 2 * m.y, sense=pyo.maximize)
    m.write(str(tmp_path / "model.nl"))
    summary = assert_ends_as([tmp_path / "model.nl"], optimum, tmp_path / "out")
    assert summary["method"] == method
    assert ("factor_entries" in summary["structure"]) == (method == "ipm")


@pytest.mark.skipif(SANITIZED, reason="the sanitizers need the address space")
@slow
def test_auto_turns_to_the_saddle_point_method_if_the_factor_does_not_fit(tmp_path):
    chance, size = random.Random(1), 20000
    columns = [f"x{j}" for j in range(size)]
    rows = [" + ".join(chance.sample(columns, 6)) + " >= 1" for _ in range(size)]
    model = write(tmp_path, "\n".join(["Min", " + ".join(columns), "st", *rows, "End\n"]))
    words = ["solve", model, "--max-iterations", 3, "--json"]
    done = walras(*words, expect=4, preexec_fn=with_little_memory)
    assert "does not fit in memory; method saddle takes over" in done.stderr
    assert json.loads(done.stdout)["method"] == "saddle"


@pytest.mark.parametrize("method", ["lagrangian", "benders"])
def test_a_warm_start_begins_at_the_earlier_result(tmp_path, method):
    words = ["solve", FACTORIES, "--method", method, "--out"]
    cold = solve(*words, tmp_path / "cold")
    solve(*words, tmp_path / "warm", "--warm-start", tmp_path / "cold")
    first = table(tmp_path / "warm/history.csv")[0]
    reached = float(first["upper_bound" if method == "lagrangian" else "lower_bound"])
    assert reached == pytest.approx(cold["objective"], rel=1e-3)


def test_auto_closes_the_gap_that_the_prices_leave(tmp_path):
    sizes = ["--factories", 3, "--products", 4, "--seed", 4]
    walras("generate", "blocks", "--integer", *sizes, "--out", tmp_path)
    model = tmp_path / "factories.lp"
    priced = solve("solve", model, model.with_suffix(".dec"))
    assert (priced["method"], priced["status"]) == ("lagrangian", "dual_optimal")
    out = tmp_path / "out"
    summary = assert_ends_as([model, "--checkpoint-every", 1], highs(model), out)
    assert (summary["method"], summary["relaxation"]) == ("whole", priced["relaxation"])
    (out / "summary.json").unlink()
    resumed = walras("resume", out, "--json")
    assert "takes over" not in resumed.stderr
    for key in ["method", "objective", "relaxation", "iterations"]:
        assert json.loads(resumed.stdout)[key] == summary[key]


@pytest.mark.parametrize(
    ("model", "method", "cause"),
    [
        (WHOLE_TOWNS, "ipm", "column size is integer"),
        (WHOLE_TOWNS, "saddle", "column size is integer"),
        (BOWL, "benders", "it is a quadratic program"),
        (BOWL, "lagrangian", "it is a quadratic program"),
        (BOWL, "whole", "it is a quadratic program"),
        (BOWL.replace("End", "General\n y\nEnd"), "auto", "only a linear model"),
        ("Min\n x\nst\n x >= 1\nGeneral\n x\nEnd\n", "benders", "no continuous columns"),
        ("Min\n x + y\nst\n x + y >= 1\nEnd\n", "benders", "no linking columns"),
    ],
    ids=range(8),
)
def test_a_method_that_does_not_suit_says_why(tmp_path, model, method, cause):
    assert cause in refusal("solve", write(tmp_path, model), "--method", method)


@pytest.mark.parametrize("more", ["ipm", "ipm --crossover", "lagrangian", "whole"])
def test_random_linear_programs_agree_with_highs(tmp_path, more):
    for seed in draws(20):
        optimum = invent_blocks(seed, "real", tmp_path).optimum()
        words = [tmp_path / "model.mps", "--method", *more.split()]
        assert_ends_as(words, optimum, tmp_path / str(seed))


@pytest.mark.parametrize("kind", ["real", "mixed"])
def test_benders_agrees_with_highs_on_blocks_of_any_shape(tmp_path, kind):
    for seed in draws(20):
        model = invent_linked(seed, kind, tmp_path)
        words = [tmp_path / "model.mps", "--method", "benders"]
        summary = assert_agrees(words, model, tmp_path / str(seed))
        assert summary["method"] == "benders", seed


@pytest.mark.parametrize("method", ["auto", "whole"])
def test_random_integer_programs_agree_with_highs(tmp_path, method):
    for seed in draws(15):
        model = invent_blocks(seed, "mixed", tmp_path)
        words = [tmp_path / "model.mps", "--method", method, "--find-blocks"]
        assert_agrees(words, model, tmp_path / str(seed))


def test_random_quadratic_programs_agree_with_highs(tmp_path):
    for seed in draws(10):
        chance, model = random.Random(seed), invent_blocks(seed, "real", tmp_path)
        squares = [f" {c} {c} {model.sense * chance.randint(2, 6)}" for c in model.columns]
        first, second = list(model.columns)[:2]
        section = "\n".join(["QUADOBJ", squares[0], f" {first} {second} 1", *squares[1:], "ENDATA"])
        path = write(tmp_path, model.mps().replace("ENDATA", section), "model.mps")
        optimum = "infeasible" if model.optimum() == "infeasible" else highs(path)
        assert_ends_as([path], optimum, tmp_path / str(seed))


@pytest.mark.parametrize("model", [TOWNS, BOWL], ids=["linear", "quadratic"])
def test_the_saddle_point_method_reaches_a_rough_gap(tmp_path, model):
    path = write(tmp_path, model)
    summary = solve("solve", path, "--method", "saddle", "--gap", 1e-4, "--out", tmp_path)
    assert summary["objective"] == pytest.approx(highs(path), rel=1e-4)
    assert summary["method"] == "saddle"
    walras("verify", tmp_path)


@pytest.mark.parametrize("method", LINEAR_METHODS)
def test_a_generated_energy_model_agrees_with_highs(tmp_path, method):
    model = energy(tmp_path, 2, 10)
    summary = assert_ends_as([model, "--method", method], highs(model), tmp_path / "out")
    assert summary["method"] == method


def test_the_bundled_model_is_what_the_generator_writes_and_its_cap_has_a_price(tmp_path):
    assert (
        energy(tmp_path, 2, 24, "--seed", 3).read_text()
        == (TOP / "configs/energy/energy.lp").read_text()
    )
    solve("run", TOP / "configs/energy.ini", "--out", tmp_path)
    assert values(tmp_path / "prices.csv")["emissions"] < -1


def test_the_generator_follows_its_seed(tmp_path):
    texts = [energy(tmp_path, 5, 3, "--seed", seed).read_text() for seed in [1, 2, 1]]
    assert texts[0] == texts[2] != texts[1]
    assert texts[0].count(" balance_") == 15


@pytest.mark.parametrize("method", ["ipm", "lagrangian", "saddle", "whole"])
def test_an_infeasible_model_names_the_rows_in_conflict_and_no_others(tmp_path, method):
    words = [write(tmp_path, CONFLICT), "--method", method]
    summary = assert_ends_as(words, "infeasible", tmp_path)
    weight = values(tmp_path / "certificate.csv")
    shares = {row: value / weight["much"] for row, value in weight.items()}
    assert shares == pytest.approx({"much": 1, "little_x": -1, "little_y": -0.5})
    assert summary["cause"].endswith("meets row much, row little_x, row little_y")


@pytest.mark.parametrize("method", ["ipm", "lagrangian", "whole"])
def test_an_unbounded_model_names_the_columns_of_its_ray(tmp_path, method):
    summary = assert_ends_as([write(tmp_path, RAY), "--method", method], "unbounded", tmp_path)
    ray = values(tmp_path / "certificate.csv")
    assert ray == pytest.approx({"x": 2 * ray["y"], "y": abs(ray["y"])})
    assert summary["cause"].endswith("along column x, column y")


@pytest.mark.parametrize(
    ("row", "named"),
    [
        ("odd: shed_2_9 + gas_2_9 <= -1", {"odd", "least_shed_2_9", "least_gas_2_9"}),
        ("odd: solar_1 <= -1", None),
    ],
    ids=["hour", "capacity"],
)
def test_a_contradiction_in_a_large_model_is_traced_to_a_few_rows(tmp_path, row, named):
    summary = assert_ends_as([add_rows(energy(tmp_path, 3, 96), row)], "infeasible", tmp_path)
    rows = set(values(tmp_path / "certificate.csv"))
    assert summary["constraints"] > 5000
    assert "odd" in rows
    assert rows == named if named else len(rows) <= 3


def test_an_impossible_cap_is_named_first(tmp_path):
    shed = " + ".join(f"shed_{z}_{h}" for z in [1, 2, 3] for h in range(1, 97))
    built = " + ".join(f"wind_{z} + solar_{z}" for z in [1, 2, 3])
    model = add_rows(energy(tmp_path, 3, 96), f"served: {shed} <= 0", f"land: {built} <= 500")
    cause = assert_ends_as([model], "infeasible", tmp_path)["cause"]
    assert {"row emissions", "row served", "row land"} <= set(cause.split("meets ")[1].split(", "))


def test_a_subsidy_without_limit_in_a_large_model_is_traced_to_its_column(tmp_path):
    model = energy(tmp_path, 3, 96)
    model.write_text(re.sub(r"\+\d+ wind_2\n", "-1 wind_2\n", model.read_text()))
    assert_ends_as([model], "unbounded", tmp_path)
    assert list(values(tmp_path / "certificate.csv")) == ["wind_2"]


def test_a_quadratic_objective_is_unbounded_only_where_it_is_flat(tmp_path):
    flat = "Min\n - x - y + [ 2 x ^ 2 - 4 x * y + 2 y ^ 2 ] / 2\nst\n x + y >= 1\nEnd\n"
    assert_ends_as([write(tmp_path, flat)], "unbounded", tmp_path / "flat")
    ray = values(tmp_path / "flat/certificate.csv")
    assert ray["x"] == pytest.approx(ray["y"])
    assert_ends_as([write(tmp_path, flat.replace("- 4 x * y", ""))], -0.5, tmp_path / "curved")


def test_whole_numbers_alone_may_be_what_fails(tmp_path):
    odd = "Min\n x + z\nst\n 2 x - 2 y = 1\n z - x >= 0\nBounds\n x <= 9\nGeneral\n x y\nEnd\n"
    for method in INTEGER_METHODS:
        summary = solve("solve", write(tmp_path, odd), "--method", method, expect=3)
        assert summary["status"] == "infeasible"
        assert "certificate_size" not in summary


def test_a_certificate_gives_way_to_any_result_but_replaces_no_solution(tmp_path):
    out = tmp_path / "out"
    solve("solve", write(tmp_path, RAY), "--out", out, expect=3)
    solve("solve", write(tmp_path, CONFLICT), "--out", out, expect=3)
    assert "much" in values(out / "certificate.csv")
    assert not (out / "feasible_point.csv").exists()
    solve(
        "solve",
        write(tmp_path, TOWNS),
        "--time-limit",
        0,
        "--out",
        out,
        "--method",
        "whole",
        expect=4,
    )
    assert not {"certificate.csv", "solution.h5"} & {path.name for path in out.iterdir()}
    solve("solve", tmp_path / "model.lp", "--out", out, "--restart")
    solve("solve", write(tmp_path, CONFLICT, "other.lp"), "--out", out, expect=3)
    assert json.loads(walras("verify", out, "--json").stdout)["objective"] == pytest.approx(18)


def test_crossover_leaves_the_middle_of_a_face_for_a_corner(tmp_path):
    model = write(tmp_path, "Min\n x + y + z\nst\n x + y + z >= 3\n x - y <= 4\n y - z <= 5\nEnd\n")
    summary = assert_ends_as([model, "--crossover"], 3, tmp_path)
    assert (summary["method"], summary["vertex"]) == ("ipm", True)
    assert sorted(values(tmp_path / "decisions.csv").values()) == [0, 0, 3]


def test_crossover_reaches_the_simplex_methods_precision(tmp_path):
    model = energy(tmp_path, 3, 24)
    summary = assert_ends_as([model, "--crossover"], highs(model), tmp_path / "out")
    assert summary["vertex"]
    assert summary["objective"] == pytest.approx(highs(model), rel=1e-11)


@pytest.mark.parametrize("method", INTEGER_METHODS)
def test_a_start_is_completed_and_is_the_solution_to_beat(tmp_path, method):
    model = facilities(tmp_path)
    solve("solve", model, "--out", tmp_path / "best")
    best = values(tmp_path / "best/decisions.csv")
    start = "column,value\n" + "".join(f"open{s},{best[f'open{s}']}\n" for s in range(4))
    words = [model, "--method", method, "--start", write(tmp_path, start, "start.csv")]
    summary = solve("solve", *words, "--time-limit", 0, "--out", tmp_path / "out", expect=4)
    assert summary["objective"] == pytest.approx(highs(model))
    walras("verify", tmp_path / "out")


def test_benders_begins_at_the_start_and_a_method_without_one_warns(tmp_path):
    start = write(tmp_path, "column,value\nsize,6\n", "start.csv")
    words = ["solve", write(tmp_path, TOWNS), "--start", start]
    first = solve(*words, "--method", "benders", "--max-iterations", 1, expect=4)
    assert first["objective"] == pytest.approx(3 * 6 + 2 * 1)
    for method in ["ipm", "lagrangian", "whole"]:
        assert "--start has no effect" in walras(*words, "--method", method).stderr


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("size,1\nwidth,2\n", 'start.csv:3: found column "width", which the model does not have'),
        ("size,1\nsize,2\n", 'start.csv:3: found column "size" a second time'),
        ("size,much\n", "start.csv:2: "),
    ],
    ids=range(3),
)
def test_a_bad_start_is_refused_with_its_line(tmp_path, rows, cause):
    start = write(tmp_path, "column,value\n" + rows, "start.csv")
    assert cause in refusal("solve", write(tmp_path, WHOLE_TOWNS), "--start", start)


def test_a_start_without_a_solution_is_passed_over(tmp_path):
    start = write(tmp_path, "column,value\nsize,-1\n", "start.csv")
    done = walras("solve", write(tmp_path, WHOLE_TOWNS), "--start", start, "--json")
    assert "no solution was found that has the start's" in done.stderr
    assert json.loads(done.stdout)["objective"] == pytest.approx(20)


@slow
@pytest.mark.parametrize(
    ("integer", "method"),
    [(False, "lagrangian"), (False, "benders"), (True, "benders"), (True, "whole")],
)
def test_a_run_resumed_on_other_ranks_gives_the_same_bits(tmp_path, integer, method):
    if integer:
        model = write(tmp_path, WHOLE_TOWNS) if method == "whole" else facilities(tmp_path, 9, 14)
    else:
        model = energy(tmp_path, 2, 4)
    words = ["solve", model, "--method", method, "--newton", "lapack", "--out"]
    solve(*words, tmp_path / "a")
    assert solve(*words, tmp_path / "b", "--max-iterations", 1, expect=4)["status"] == "limit"
    assert solve("resume", tmp_path / "b", "--max-iterations", 9999, ranks=3)["method"] == method
    for name in TABLES:
        assert (tmp_path / "a" / name).read_text() == (tmp_path / "b" / name).read_text()


@slow
@pytest.mark.parametrize(
    ("model", "more", "code"),
    [(CONFLICT, [], 3), (WHOLE_TOWNS, ["--method", "ipm"], 2), (TOWNS, ["--crossover"], 0)],
    ids=range(3),
)
def test_all_ranks_end_together(tmp_path, model, more, code):
    done = walras("solve", write(tmp_path, model), *more, ranks=2, expect=code)
    assert done.stderr.count("walras: ") == 1 + (code == 3)


@pytest.mark.parametrize(
    ("model", "method", "code"),
    [
        (TOWNS, "benders", 0),
        (WHOLE_TOWNS, "whole", 0),
        (WHOLE_TOWNS, "lagrangian", 0),
        (CONFLICT, "whole", 3),
        (RAY, "whole", 3),
    ],
    ids=range(5),
)
def test_verify_notices_any_change_to_a_result(tmp_path, model, method, code):
    out = tmp_path / "out"
    solve("solve", write(tmp_path, model), "--method", method, "--out", out, expect=code)
    skip = ["summary.json: structure*", "summary.json: vertex", "history.csv: *"]
    assert unnoticed(out, skip=skip) == []


@pytest.mark.parametrize("sample", sorted(DATA.glob("format-*/solve")), ids=lambda p: p.parent.name)
def test_stored_files_still_open(tmp_path, sample):
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    model = write(tmp_path, TOWNS)
    walras("verify", tmp_path, model)
    summary = solve("resume", tmp_path, model, "--max-iterations", 100, "--gap", 1e-8)
    assert (summary["method"], summary["objective"]) == ("ipm", pytest.approx(18))
