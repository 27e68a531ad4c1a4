"""Dantzig-Wolfe bounds against derivations, publications, and HiGHS on the whole model."""

import json
import shutil

import pytest
from harness import (
    DATA,
    SHORT,
    TOP,
    public,
    published,
    refusal,
    slow,
    solve,
    table,
    walras,
)
from programs import assert_solved, invent_blocks
from tampering import unnoticed

FACTORIES = TOP / "configs/factories/factories.lp"

# A unit of the shared row earns 3 through a, until its block stops it at 4, and then 2 through c.
# The second block alone is unbounded.
TWO = """Maximize
 3 a + b + 2 c - d
Subject To
 shared: a + b + c <= 10
 first: a + b <= 4
 second: c + d >= 1
End
"""
TWO_BLOCKS = "NBLOCKS\n2\nBLOCK 1\nfirst\nBLOCK 2\nsecond\nMASTERCONSS\nshared\n"


def write(folder, model=TWO, blocks=TWO_BLOCKS):
    (folder / "model.lp").write_text(model)
    (folder / "model.dec").write_text(blocks)
    return folder / "model.lp"


def test_decisions_and_prices_have_the_models_names_and_sense(tmp_path):
    assert solve("blocks", write(tmp_path), "--out", tmp_path)["objective"] == pytest.approx(24)
    decisions = {row["column"]: float(row["value"]) for row in table(tmp_path / "decisions.csv")}
    assert decisions == pytest.approx({"a": 4, "b": 0, "c": 6, "d": 0})
    [price] = table(tmp_path / "prices.csv")
    assert (price["row"], float(price["price"])) == ("shared", pytest.approx(2, abs=1e-4))


def test_identical_blocks_are_one_and_their_hulls_beat_the_lp(tmp_path):
    """No two of three items of size 2 share a bin of size 3, although their halves do."""
    bins = range(4)
    rows = [f"item{i}: " + " + ".join(f"x{i}_{b}" for b in bins) + " = 1" for i in range(3)]
    rows += [f"bin{b}: 2 x0_{b} + 2 x1_{b} + 2 x2_{b} - 3 y{b} <= 0" for b in bins]
    columns = [f"x0_{b} x1_{b} x2_{b} y{b}" for b in bins]
    model = "\n".join(["Min", "y0 + y1 + y2 + y3", "st", *rows, "Binary", *columns, "End\n"])
    blocks = "NBLOCKS 4\n" + "".join(f"BLOCK {b + 1}\nbin{b}\n" for b in bins)
    summary = solve("blocks", write(tmp_path, model, blocks))
    assert (summary["blocks"], summary["distinct_blocks"], summary["objective"]) == (4, 1, 3)
    assert summary["relaxation"] == pytest.approx(3, rel=1e-6)
    bound = solve("blocks", tmp_path / "model.lp", "--bound-only")
    assert (bound["status"], bound["lower_bound"], bound["objective"]) == ("dual_optimal", 3, None)


@pytest.mark.parametrize("more", [[], ["--find-blocks"], ["--groups", 2]], ids=str)
def test_random_linear_programs_agree_with_highs(tmp_path, more):
    for seed in range(5 if SHORT else 25):
        optimum = invent_blocks(seed, "real", tmp_path).optimum()
        assert_solved(["blocks", tmp_path / "model.mps", *more], optimum, tmp_path / str(seed))


def test_random_integer_bounds_lie_between_the_lp_and_the_optimum(tmp_path):
    for seed in range(5 if SHORT else 30):
        model = invent_blocks(seed, "mixed", tmp_path)
        words = ["blocks", tmp_path / "model.mps"]
        summary = assert_solved(words, model.optimum(), tmp_path / str(seed), closes_gap=False)
        if summary["objective"] is not None:
            relaxed = model.optimum(whole=False)
            assert model.sense * (summary["relaxation"] - relaxed) >= -1e-6 * max(1, abs(relaxed))


def test_blocks_are_found_without_a_file_and_written_for_the_next_run(tmp_path):
    model = shutil.copy(FACTORIES, tmp_path)
    done = walras("blocks", model, "--out", tmp_path, "--quiet")
    assert "found 6 blocks and 8 linking rows" in done.stderr
    assert solve("blocks", model, tmp_path / "blocks.dec")["blocks"] == 6


@pytest.mark.parametrize(
    ("before", "after", "status", "culprit"),
    [
        ("<= 4", "<= -1", "infeasible", "block 1"),
        ("<= 10", "<= -1", "infeasible", "row shared"),
        ("- d", "+ d", "unbounded", "block 2"),
        ("- d", "- d + e", "unbounded", "column e"),
    ],
)
def test_a_model_without_an_optimum_names_the_cause(tmp_path, before, after, status, culprit):
    summary = solve("blocks", write(tmp_path, TWO.replace(before, after)), expect=3)
    assert summary["status"] == status
    assert culprit in summary["cause"]


@pytest.mark.parametrize(
    ("after", "cause"), [("third", "third"), ("first", "second place"), ("BLOCK 3", "number")]
)
def test_a_bad_dec_file_is_named_with_line_and_cause(tmp_path, after, cause):
    message = refusal("blocks", write(tmp_path, blocks=TWO_BLOCKS.replace("second", after)))
    assert "model.dec:6: " in message
    assert cause in message


def test_a_name_like_a_formula_stays_text(tmp_path):
    (tmp_path / "m.mps").write_text("NAME\nROWS\n N c\nCOLUMNS\n =A1,B1 c 1\nENDATA\n")
    solve("blocks", tmp_path / "m.mps", "--out", tmp_path)
    assert table(tmp_path / "decisions.csv") == [{"column": "'=A1,B1", "value": "0"}]
    walras("verify", tmp_path)


@pytest.mark.parametrize("kind", [[], ["--integer"]], ids=str)
def test_ranks_leave_the_decisions_as_they_are_and_resuming_reaches_them(tmp_path, kind):
    walras("generate", "blocks", "--factories", 3, "--products", 4, *kind, "--out", tmp_path)
    words = ["blocks", tmp_path / "factories.lp"]
    whole = solve(*words, "--out", tmp_path / "one")
    solve(*words, "--out", tmp_path / "four", ranks=4)
    assert table(tmp_path / "four/decisions.csv") == table(tmp_path / "one/decisions.csv")
    solve(*words, "--max-iterations", 2, "--out", tmp_path, expect=4)
    resumed = solve("resume", tmp_path, ranks=2)
    assert resumed["objective"] == pytest.approx(whole["objective"], rel=1e-6)
    walras("verify", tmp_path)


@pytest.mark.parametrize(("a", "cause"), [(5, "row shared"), (3, "objective")])
def test_verify_fails_on_other_decisions(tmp_path, a, cause):
    solve("blocks", write(tmp_path), "--out", tmp_path)
    (tmp_path / "decisions.csv").write_text(f"column,value\na,{a}\nb,0\nc,6\nd,0\n")
    assert cause in refusal("verify", tmp_path)


@pytest.mark.parametrize("kind", [[], ["--integer"]], ids=str)
def test_verify_notices_any_change(tmp_path, kind):
    walras("generate", "blocks", "--factories", 2, "--products", 2, *kind, "--out", tmp_path)
    solve("blocks", tmp_path / "factories.lp", "--out", tmp_path / "out")
    assert unnoticed(tmp_path / "out") == []
    dec = tmp_path / "out/blocks.dec"
    dec.write_text(dec.read_text().replace("MASTERCONSS", "BLOCK 1"))
    assert "blocks.dec" in refusal("verify", tmp_path / "out")


def test_results_are_in_the_models_own_units_and_start_a_run_warm(tmp_path):
    """The two blocks, with the shared row in millionths and c in millions."""
    model = TWO.replace("a + b + c <= 10", "1e6 a + 1e6 b + 1e12 c <= 1e7")
    model = model.replace("+ 2 c", "+ 2e6 c").replace(": c + d", ": 1e6 c + d")
    words = ["blocks", write(tmp_path, model)]
    cold = solve(*words, "--out", tmp_path / "out")
    assert cold["objective"] == pytest.approx(24)
    assert float(table(tmp_path / "out/decisions.csv")[2]["value"]) == pytest.approx(6e-6)
    assert float(table(tmp_path / "out/prices.csv")[0]["price"]) == pytest.approx(2e-6, rel=1e-4)
    warm = solve(*words, "--warm-start", tmp_path / "out", "--max-iterations", 1, expect=4)
    assert warm["upper_bound"] == pytest.approx(24, rel=1e-5)


@pytest.mark.parametrize("ranks", [0, 2])
def test_the_simplex_method_takes_over_from_a_stall_and_says_so(tmp_path, ranks):
    """Slopes alone never prove a bound. The last block shares column a with the first."""
    model = write(tmp_path, TWO.replace("c + d >= 1", "c + d + a >= 1"))
    words = [model, "--master", "subgradient", "--out", tmp_path, "--json", "--quiet"]
    done = walras("blocks", *words, "--gap", 1e-13, ranks=ranks)
    summary = json.loads(done.stdout)
    assert (summary["method"], summary["objective"]) == ("simplex", pytest.approx(24))
    assert "takes over" in done.stderr
    walras("verify", tmp_path)


@pytest.mark.parametrize(
    "sample", sorted(DATA.glob("format-*/blocks")), ids=lambda p: p.parent.name
)
def test_stored_files_of_every_format_version_still_open(tmp_path, sample):
    """Each sample is the first iterations on the two blocks."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    files = [write(tmp_path), tmp_path / "model.dec"]
    walras("verify", tmp_path, *files)
    assert solve("resume", tmp_path, *files)["objective"] == pytest.approx(24, rel=1e-6)


# From bench/dantzig_wolfe.py, which is column generation on HiGHS.
DANTZIG_WOLFE = {
    "gap8_4.lp": 1118.5,
    "p2050-1.lp": 258.7,
    "TEST0055.lp": 10.984,
    "N1C1W4_M.lp": 40.5,
    "N1C2W2_O.lp": 29.0,
    "exp-1-500-5-5.mps": 43261.90068,
    "noswot.mps": -41.2,
}


@slow
@pytest.mark.parametrize("file", DANTZIG_WOLFE)
def test_public_bounds_are_those_of_column_generation(file):
    summary = solve("blocks", public("dec", file), "--bound-only")
    assert summary["relaxation"] == pytest.approx(DANTZIG_WOLFE[file], rel=1e-6)


@slow
@pytest.mark.parametrize("name", ["afiro", "adlittle", "blend", "kb2", "boeing2", "scagr25"])
def test_netlib_optima_are_reached_without_a_dec_file(tmp_path, name):
    optimum = float(published("dec", f"netlib/{name}")["value"])
    assert_solved(["blocks", public("dec/netlib", f"{name}.mps")], optimum, tmp_path)
