"""Model files as other programs write them, and the files that go with them."""

import bz2
import gzip
import lzma
import random

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest
from couplings import write_job
from harness import refusal, solve, table, walras
from samples import CORE, INDEPENDENT, MODEL, SCENARIOS, STAGES, write

WORDS = ["max", "min", "st", "end", "gen", "bin", "free", "inf", "bounds", "general", "binary"]
WORDS += ["semi", "e1", "d1", "RHS", "ROWS", "$r"]
INF = highspy.kHighsInf


def draw_model(seed):
    """Feasible at a point, and bounded by rows. Its columns and rows have troublesome names."""
    draw = random.Random(seed)
    names = draw.sample(WORDS, 7)
    kinds = [(0, 1, 1), (-INF, INF, -2), (-INF, -1, -2), (0, INF, 3), (-3, 7, 1), (2, 2, 2)]
    lower, upper, point = zip(*draw.choices(kinds, k=len(names)), strict=True)
    costs = draw.choices([1, -1, 2.5, -0.03, 12], k=len(names))
    whole = draw.choices([False, True], k=len(names))
    rows = [(f"box{j}", -9, 9, {j: 1}) for j in range(len(names))]
    for name in draw.sample(WORDS, 4):
        terms = {j: draw.choice([1, -1, 0.5, -4.25]) for j in draw.sample(range(len(names)), 3)}
        at = sum(weight * point[j] for j, weight in terms.items())
        rows.append((name, *draw.choice([(at - 2, INF), (-INF, at + 1), (at - 1, at + 3)]), terms))
    return list(zip(names, lower, upper, costs, whole, strict=True)), rows, draw.choice([1, -1])


def by_highs(folder, columns, rows, sense):
    """Returns the optimum."""
    h = highspy.Highs()
    h.silent()
    for name, lower, upper, cost, whole in columns:
        h.addVariable(lower, upper, cost, highspy.HighsVarType(int(whole)), name)
    for i, (name, lower, upper, terms) in enumerate(rows):
        h.addRow(lower, upper, len(terms), list(terms), list(terms.values()))
        h.passRowName(i, name)
    h.changeObjectiveOffset(7.5)
    h.changeObjectiveSense(highspy.ObjSense(sense))
    for ending in ("mps", "lp"):
        h.writeModel(str(folder / f"highs.{ending}"))
    h.setOptionValue("mip_rel_gap", 0)
    h.run()
    return h.getObjectiveValue()


def by_pyomo(folder, columns, rows, sense):
    m = pyo.ConcreteModel()
    x = []
    for name, lower, upper, _, whole in columns:
        x.append(pyo.Var(bounds=(lower, upper), domain=pyo.Integers if whole else pyo.Reals))
        m.add_component(name, x[-1])
    m.goal = pyo.Objective(expr=7.5 + sum(c[3] * x[j] for j, c in enumerate(columns)), sense=sense)
    m.limits = pyo.ConstraintList()
    for _, lower, upper, terms in rows:
        m.limits.add((lower, sum(weight * x[j] for j, weight in terms.items()), upper))
    for ending in ("mps", "lp"):
        m.write(str(folder / f"pyomo.{ending}"), io_options={"symbolic_solver_labels": True})


@pytest.mark.parametrize("seed", range(8))
def test_what_highs_and_pyomo_write_has_the_optimum_of_highs(tmp_path, seed):
    model = draw_model(seed)
    optimum = by_highs(tmp_path, *model)
    by_pyomo(tmp_path, *model)
    for name in ("highs.mps", "highs.lp", "pyomo.mps", "pyomo.lp"):
        assert solve("blocks", tmp_path / name)["objective"] == pytest.approx(optimum), name


def write_quadratic(folder, seed):
    """Has HiGHS and Pyomo write a convex program with a singular Q. Returns HiGHS's optimum."""
    draw = np.random.default_rng(seed)
    n, sense = 6, (-1) ** seed
    root = draw.integers(-2, 3, (4, n))
    q, cost = sense * root.T @ root, draw.integers(-9, 10, n)
    a = draw.integers(1, 5, (2, n))
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(n), bounds=(-4, 5))
    x = np.array(list(m.x.values()))
    m.goal = pyo.Objective(expr=3 + cost @ x + x @ q @ x / 2, sense=sense)
    m.rows = pyo.Constraint(range(2), rule=lambda _, i: a[i] @ x >= 7)
    h = highspy.Highs()
    h.silent()
    for j in range(n):
        h.addVariable(-4, 5, cost[j], name=WORDS[seed + j])
    for row in a:
        h.addRow(7, INF, n, range(n), row)
    columns, rows = np.nonzero(np.triu(q))
    h.passHessian(n, len(rows), 1, np.searchsorted(columns, range(n + 1)), rows, q[rows, columns])
    h.changeObjectiveOffset(3)
    h.changeObjectiveSense(highspy.ObjSense(sense))
    for ending in ("mps", "lp"):
        h.writeModel(str(folder / f"highs.{ending}"))
        m.write(str(folder / f"pyomo.{ending}"), io_options={"symbolic_solver_labels": True})
    h.run()
    return h.getObjectiveValue()


@pytest.mark.parametrize("seed", range(4))
def test_a_quadratic_objective_has_the_optimum_of_highs(tmp_path, seed):
    optimum = write_quadratic(tmp_path, seed)
    for name in ("highs.mps", "highs.lp", "pyomo.mps", "pyomo.lp"):
        summary = solve("convex", tmp_path / name, "--gap", 1e-8, "--out", tmp_path / "out")
        assert summary["objective"] == pytest.approx(optimum), name
        walras("verify", tmp_path / "out")


def test_a_quadratic_objective_reaches_every_rank(tmp_path):
    optimum = write_quadratic(tmp_path, 0)
    summary = solve("convex", tmp_path / "highs.lp", "--method", "saddle", "--gap", 1e-7, ranks=2)
    assert summary["objective"] == pytest.approx(optimum)


@pytest.mark.parametrize(
    "objective", ["min\n [ x ^ 2 + 3 x * y + y ^ 2 ] / 2", "max\n x + [ y ^ 2 ] / 2"]
)
def test_a_quadratic_objective_must_be_convex(tmp_path, objective):
    write(tmp_path, {"a.lp": f"{objective}\nst\n x + y <= 4\nend\n"})
    assert "not convex: the objective has negative" in refusal("convex", tmp_path / "a.lp")


def test_quadratic_blocks_share_a_good(tmp_path):
    """6 a - a^2 + 8 b - b^2 with a + b <= 5 is at most 23, at a = 2 and b = 3."""
    blocks = []
    for slope in (6, 8):
        write(tmp_path, {f"{slope}.lp": f"max\n {slope} g - [ 2 g ^ 2 ] / 2\nst\n g <= 9\nend\n"})
        blocks.append(f"[block b{slope}]\nmodel = {slope}.lp\n")
    job = write_job(tmp_path, "g\nlimit = g <= 5", *blocks)
    assert solve("couple", job, "--out", tmp_path / "out")["objective"] == pytest.approx(-23)
    walras("verify", tmp_path / "out")


def test_the_linear_families_refuse_a_quadratic_objective(tmp_path):
    write_quadratic(tmp_path, 0)
    assert "found quadratic terms" in refusal("blocks", tmp_path / "highs.lp")
    write(tmp_path, stock() | {"a.cor": CORE.replace("ENDATA", "QUADOBJ\n x x 1\nENDATA")})
    assert "found a section QUADOBJ" in refusal("stochastic", tmp_path / "a.cor")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("min\n 3e1 + x\nst\n x + e1 >= 1\nend\n", '"e1" right after a number'),
        ("min\n x\n\\* constant term = 2 *\\\nst\n x >= 1\nend\n", "constant is only in a comment"),
        ("min\n x\nst\n x >= 1\nbounds\n x <= 4\n x free\nend\n", "free after an upper bound"),
        ("\\ Generated by MPModelProtoExporter\nmin\n x\nbounds\n x <= 4\nend\n", "OR-Tools"),
        ("ROWS\n N c\nCOLUMNS\n x c 1\n *x c 2\nENDATA\n", '"*x" is read as a column'),
        ("ROWS\n N c\nCOLUMNS\n x c 1\n y c 1\nQUADOBJ\n x x 2 y 1\n y x 1 y 2\nENDATA\n", "both"),
        ("ROWS\n N c\nCOLUMNS\n x c 1\nBOUNDS\n UP b X 1\nENDATA\n", 'BOUNDS, such as "X"'),
    ],
)
def test_a_doubtful_reading_is_reported(tmp_path, text, warning):
    (tmp_path / "model").write_text(text)
    assert warning in walras("convex", tmp_path / "model").stderr


def zstandard(data):
    """A frame of raw blocks, after RFC 8878."""
    pieces = [data[k : k + 1024] for k in range(0, len(data), 1024)]
    heads = [8 * len(piece) + (k == len(pieces) - 1) for k, piece in enumerate(pieces)]
    blocks = [head.to_bytes(3, "little") + piece for head, piece in zip(heads, pieces, strict=True)]
    return b"\x28\xb5\x2f\xfd\0\0" + b"".join(blocks)


@pytest.mark.parametrize(
    ("packing", "pack"),
    [
        ("gzip", gzip.compress),
        ("bzip2", bz2.compress),
        ("xz", lzma.compress),
        ("Zstandard", zstandard),
    ],
)
def test_a_compressed_model_is_read_whole_or_refused(tmp_path, packing, pack):
    model = tmp_path / "model"
    whole = pack(b"min\n x\nst\n" + b"\\ a long remark\n" * 200_000) + pack(b" x >= 3\nend\n")
    model.write_bytes(whole[:-3])
    said = refusal("convex", model)
    if "which this build cannot read" in said:
        pytest.skip(f"built without {packing}")
    assert f"the {packing} data is truncated" in said
    model.write_bytes(whole)
    assert solve("convex", model)["objective"] == pytest.approx(3)
    model.write_bytes(whole[:10] + b"\xff" * 3000 + whole[3010:])
    assert f"the {packing} data is damaged" in refusal("convex", model)


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_a_large_file_has_all_its_rows_and_columns(tmp_path, ending):
    """Its lists get their room at once. Row i is x_i >= i % 7, so those sum to the optimum."""
    n, name = 20_000, "x" * 100
    if ending == "lp":
        text = "min\n" + "".join(f"+1 {name}{i}\n" for i in range(n)) + "st\n"
        text += "".join(f"r{i}: {name}{i} >= {i % 7}\n" for i in range(n)) + "end\n"
    else:
        text = "ROWS\n N cost\n" + "".join(f" G {name}{i}\n" for i in range(n)) + "COLUMNS\n"
        text += "".join(f" x{i} cost 1 {name}{i} 1\n" for i in range(n)) + "RHS\n"
        text += "".join(f" {name}{i} {i % 7}\n" for i in range(n)) + "ENDATA\n"
    assert len(text) > 4 << 20
    (tmp_path / "model").write_text(text)
    summary = solve("convex", tmp_path / "model")
    assert (summary["variables"], summary["constraints"]) == (n, n)
    assert summary["objective"] == pytest.approx(sum(i % 7 for i in range(n)))


def test_tables_keep_any_name_however_many_rows_they_have(tmp_path):
    names = [f"x{j}" for j in range(4000)]
    names[7:7] = ["a,b", 'say"hi', "#1", "=sum", "-3", "\u00b5", "7;", "long" * 30_000]
    columns = "".join(f" {name} cost 1\n" for name in names)
    bounds = "".join(f" LO b {name} {j}.5\n" for j, name in enumerate(names))
    model = f"ROWS\n N cost\nCOLUMNS\n{columns}BOUNDS\n{bounds}ENDATA\n"
    (tmp_path / "a.mps").write_bytes(model.encode())
    solve("convex", tmp_path / "a.mps", "--gap", 1e-10, "--out", tmp_path)
    rows = table(tmp_path / "decisions.csv")
    assert [row["column"] for row in rows] == [name.replace("=", "'=") for name in names]
    assert [float(row["value"]) for row in rows] == pytest.approx(np.arange(len(names)) + 0.5, 1e-4)
    walras("verify", tmp_path)


@pytest.mark.parametrize("name", ["\\x", "*x", "BLOCK", "NBLOCKS", "MASTERCONSS", "presolved"])
def test_a_row_in_a_dec_file_may_look_like_a_comment_or_a_keyword(tmp_path, name):
    dec = f"\\ a comment\nNBLOCKS\n2\nBLOCK 1\n{name}\nBLOCK\n2\ntwo \\ alone\nMASTERCONSS\nboth\n"
    write(tmp_path, {"a.mps": MODEL.replace("one", name), "a.dec": dec})
    for blocks in (tmp_path / "a.dec", tmp_path / "out/blocks.dec"):
        (tmp_path / "given.dec").write_text(blocks.read_text())
        solve("blocks", tmp_path / "a.mps", tmp_path / "given.dec", "--out", tmp_path / "out")
        assert [row["row"] for row in table(tmp_path / "out/prices.csv")] == ["both"]


def stock(events=INDEPENDENT):
    return {"a.cor": CORE, "a.tim": STAGES, "a.sto": f"STOCH stock\n{events}\nENDATA\n"}


def optimum_of(folder, files):
    write(folder, files)
    return solve("stochastic", folder / "a.cor")["objective"]


@pytest.mark.parametrize("events", [INDEPENDENT, SCENARIOS])
def test_smps_names_may_look_like_comments_or_headings(tmp_path, events):
    plain = optimum_of(tmp_path, stock(events))
    for names in (["*x", "$y", "$need", "$second", "*rhs"], ["ROWS", "BLOCKS", "RHS", "TIME", "r"]):
        files = {}
        for file, text in stock(events).items():
            for old, new in zip(["x", "y", "need", "second", "rhs"], names, strict=True):
                text = text.replace(f" {old}", f" {new}")
            files[file] = text.replace("\n", " $ a remark\n  * and another\n")
        assert optimum_of(tmp_path, files) == pytest.approx(plain)


def test_chance_constraints_are_named(tmp_path):
    write(tmp_path, stock(INDEPENDENT + "\nCHANCE INDIV\n G one need 0.9"))
    assert "a.sto:5: found a section CHANCE" in refusal("stochastic", tmp_path / "a.cor")


def test_a_list_names_the_three_files_for_solve_resume_and_verify(tmp_path):
    files = stock()
    plain = optimum_of(tmp_path / "plain", files)
    parts = {"one b.mps": files["a.cor"], "two": files["a.tim"]}
    write(tmp_path / "parts", parts | {"three.STO.gz": gzip.compress(files["a.sto"].encode())})
    listed, out = tmp_path / "a.smps", tmp_path / "out"
    listed.write_text("* a remark\nparts/three.STO.gz\r\nparts/two\n\nparts/one b.mps\n")
    walras("stochastic", "a.smps", "--out", out, "--max-iterations", 1, expect=4, cwd=tmp_path)
    summary = solve("resume", out, "--max-iterations", 100, ranks=2)
    assert summary["objective"] == pytest.approx(plain)
    walras("verify", out)
    (tmp_path / "parts/two").write_text(files["a.tim"] + "\n")
    assert "two has changed" in walras("verify", out, expect=2).stderr
    (tmp_path / "parts/two").unlink()
    assert 'a.smps:3: found "parts/two"' in refusal("stochastic", listed)
