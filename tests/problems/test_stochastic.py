"""Stochastic programs against derivations, publications, and HiGHS on the whole tree."""

import gzip
import json
import shutil
from statistics import NormalDist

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
from programs import assert_solved, invent_stochastic
from tampering import unnoticed

EXPANSION = TOP / "configs/expansion/expansion.cor"

# Papers are bought at 1, and as many as are wanted sell at 3.
VENDOR = """NAME vendor
ROWS
 N cost
 L stock
 L wanted
COLUMNS
 buy cost 1 stock -1
 sell cost -3 stock 1
 sell wanted 1
RHS
 RHS wanted 50
ENDATA
"""
VENDOR_TIME = "TIME other\nPERIODS\n buy cost morning\n sell stock day\nENDATA\n"
# The last paper must sell with probability 1/3. So 60 are bought, and 50 sell on average.
THREE_DAYS = "INDEP DISCRETE\n RHS wanted 20 0.25\n RHS wanted 60 0.5\n RHS wanted 90 0.25"

# Section 1.1 of Birge and Louveaux, Introduction to Stochastic Programming.
FARMER = """Minimize
 cost: 150 wheat + 230 corn + 260 beets + 238 buy_wheat + 210 buy_corn
   - 170 sell_wheat - 150 sell_corn - 36 sell_beets - 10 dump_beets
Subject To
 land: wheat + corn + beets <= 500
 need_wheat: 2.5 wheat + buy_wheat - sell_wheat >= 200
 need_corn: 3 corn + buy_corn - sell_corn >= 240
 have_beets: 20 beets - sell_beets - dump_beets >= 0
Bounds
 sell_beets <= 6000
End
"""
FARMER_TIME = "TIME\nPERIODS\n wheat land spring\n buy_wheat need_wheat autumn\nENDATA\n"
HARVESTS = "BLOCKS DISCRETE MULTIPLY\n" + "\n".join(
    f" BL weather autumn {1 / 3}\n wheat need_wheat {f}\n corn need_corn {f}\n beets have_beets {f}"
    for f in (1.2, 1, 0.8)
)


def write(folder, stoch=THREE_DAYS, core=VENDOR, time=VENDOR_TIME):
    (folder / "model.cor").write_text(core)
    (folder / "model.tim").write_text(time)
    (folder / "model.sto").write_text(f"STOCH\n{stoch}\nENDATA\n")
    return folder / "model.cor"


def numbers(path):
    return {name: float(value) for name, value in (row.values() for row in table(path))}


@pytest.mark.parametrize("method", ["benders", "dual", "saddle"])
def test_the_farmer_of_birge_and_louveaux(tmp_path, method):
    core = write(tmp_path, HARVESTS, FARMER, FARMER_TIME)
    options = ["--method", method, "--value-of-information", "--gap", 1e-9, "--out", tmp_path]
    summary = solve("stochastic", core, *options)
    book = {"objective": -108390, "wait_and_see": -115405.56, "evpi": 7015.56, "vss": 1150}
    assert {key: summary[key] for key in book} == pytest.approx(book, abs=0.01)
    acres = {"wheat": 170, "corn": 80, "beets": 250}
    assert numbers(tmp_path / "decisions.csv") == pytest.approx(acres, abs=1e-3)
    walras("verify", tmp_path)


@pytest.mark.parametrize("method", ["benders", "saddle"])
def test_a_first_stage_row_gets_its_price(tmp_path, method):
    """One more paper costs 1, and sells at 3 with probability 3/4."""
    core = VENDOR.replace(" L stock", " L van\n L stock").replace("wanted 50", "wanted 50 van 40")
    core = core.replace(" sell cost", " buy van 1\n sell cost")
    solve("stochastic", write(tmp_path, core=core), "--method", method, "--out", tmp_path)
    assert numbers(tmp_path / "prices.csv") == pytest.approx({"van": -1.25})


@pytest.mark.parametrize(
    "options", [["--value-of-information"], ["--method", "dual"], ["--sample", 2]], ids=str
)
def test_verify_notices_any_change(tmp_path, options):
    core = write(tmp_path, HARVESTS, FARMER, FARMER_TIME)
    solve("stochastic", core, *options, "--out", tmp_path / "out")
    assert unnoticed(tmp_path / "out") == []


@pytest.mark.parametrize("ranks", [0, 2])
def test_the_simplex_method_takes_over_from_a_stall_and_says_so(tmp_path, ranks):
    """Cuts allow for more rounding than this gap. One more acre of wheat earns 170 * 2.5 - 150."""
    core = write(tmp_path, HARVESTS, FARMER, FARMER_TIME)
    words = ["--gap", 1e-17, "--value-of-information", "--json"]
    done = walras("stochastic", core, *words, "--quiet", "--out", tmp_path, ranks=ranks)
    summary = json.loads(done.stdout)
    assert (summary["method"], summary["objective"]) == ("simplex", pytest.approx(-108390))
    assert "takes over" in done.stderr
    assert numbers(tmp_path / "prices.csv") == pytest.approx({"land": -275})
    walras("verify", tmp_path)


def test_a_scaled_program_is_sampled_resumed_and_written_in_its_own_units(tmp_path):
    """Papers are bought by the million, and wanted in thousandths. With a normal demand, the last
    one sells with probability 1/3."""
    core = VENDOR.replace("buy cost 1 stock -1", "buy cost 1e6 stock -1e6")
    core = core.replace("sell wanted 1", "sell wanted 1e3")
    words = ["stochastic", write(tmp_path, "INDEP NORMAL\n RHS wanted 5e4 1e8", core)]
    solve(
        *words, "--sample", 2000, "--max-iterations", 1, "--gap", 1e-12, "--out", tmp_path, expect=4
    )
    solve("resume", tmp_path, "--gap", 1e-8, ranks=2)
    bought = 1e-6 * NormalDist(50, 10).inv_cdf(2 / 3)
    assert numbers(tmp_path / "decisions.csv") == pytest.approx({"buy": bought}, rel=1e-3)
    walras("verify", tmp_path)


@pytest.mark.parametrize(
    ("kinds", "method"),
    [
        ("real real", "benders"),
        ("real real real", "benders"),
        ("real real real real", "benders"),
        ("mixed real", "benders"),
        ("binary mixed", "benders"),
        ("real real", "saddle"),
        ("real real real real", "saddle"),
        ("real real", "dual"),
        ("mixed mixed", "dual"),
        ("binary mixed real", "dual"),
    ],
)
def test_random_programs_agree_with_highs(tmp_path, kinds, method):
    for seed in range(3 if SHORT else 15):
        optimum = invent_stochastic(seed, kinds.split(), tmp_path).optimum()
        words = ["stochastic", tmp_path / "model.cor", "--method", method]
        assert_solved(words, optimum, tmp_path / str(seed))


@pytest.mark.parametrize(
    "stoch",
    [
        THREE_DAYS,
        "INDEP DISCRETE ADD\n RHS wanted -30 day .25\n RHS wanted 10 .5\n RHS wanted 40 day .25",
        "BLOCKS DISCRETE\n BL b day .25\n RHS wanted 20\n BL b day .5\n RHS wanted 60\n"
        " BL b day .25\n RHS wanted 90",
        "SCENARIOS\n SC a ROOT .25 day\n RHS wanted 60\n SC b a .25 day\n"
        " SC c 'ROOT' .25 day\n RHS wanted 20\n SC d c .25 day\n RHS wanted 90",
    ],
    ids=["indep", "add", "blocks", "scenarios"],
)
def test_every_section_says_the_same_under_any_ending(tmp_path, stoch):
    core = write(tmp_path, stoch)
    (tmp_path / "model.tim").rename(tmp_path / "model.TIME")
    (tmp_path / "model.stoch.gz").write_bytes(gzip.compress((tmp_path / "model.sto").read_bytes()))
    (tmp_path / "model.sto").unlink()
    assert solve("stochastic", core)["objective"] == pytest.approx(60 - 3 * 50, rel=1e-6)


def test_probabilities_that_nearly_sum_to_one_are_used_with_a_warning(tmp_path):
    core = write(tmp_path, THREE_DAYS.replace("0.5", "0.501"))
    assert "sum to 1.001" in walras("stochastic", core, "--quiet").stderr
    assert solve("stochastic", core)["objective"] == pytest.approx(-90 - 0.18, rel=1e-6)


@pytest.mark.parametrize(
    ("stoch", "cause"),
    [
        ("INDEP DISCRETE\n RHS missing 1 1", "missing"),
        ("INDEP DISCRETE\n missing wanted 1 1", "missing"),
        ("INDEP DISCRETE\n RHS wanted nan 1", "nan"),
        ("INDEP DISCRETE\n RHS wanted 1 -1", "probability"),
        ("INDEP DISCRETE\n RHS wanted 1 0.5", "sum to 0.5"),
        ("INDEP DISCRETE\n buy cost 1 1", "morning"),
        ("BLOCKS DISCRETE\n RHS wanted 1", "BL"),
        ("SCENARIOS\n SC a b 1 day", "earlier scenario"),
    ],
)
def test_a_bad_stoch_file_is_named_with_line_and_cause(tmp_path, stoch, cause):
    message = refusal("stochastic", write(tmp_path, stoch))
    assert "model.sto:3: " in message
    assert cause in message


def test_a_bad_or_missing_time_file_ends_all_ranks(tmp_path):
    core = write(tmp_path, time=VENDOR_TIME.replace("sell", "sale"))
    assert "model.tim:4: " in refusal("stochastic", core, ranks=2)
    (tmp_path / "model.tim").unlink()
    assert "no .tim or .time file" in refusal("stochastic", core)


@pytest.mark.parametrize("method", ["benders", "dual", "saddle"])
@pytest.mark.parametrize(
    ("change", "cause"), [("RHS wanted -1", "feasible"), ("sell stock 0\n sell wanted 0", "")]
)
def test_a_scenario_without_an_optimum_is_named(tmp_path, method, change, cause):
    core = write(tmp_path, f"SCENARIOS\n SC calm ROOT .5 day\n SC storm ROOT .5 day\n {change}")
    summary = solve("stochastic", core, "--method", method, expect=3)
    assert summary["status"] == ("infeasible" if cause else "unbounded")
    assert "scenario storm" in summary["cause"]
    assert "calm" not in summary["cause"]


def test_scenarios_that_conflict_are_named_together(tmp_path):
    """All that is bought must be sold, and all that is wanted."""
    core = write(tmp_path, core=VENDOR.replace(" L ", " E "))
    assert refusal("stochastic", core, expect=3).count("scenario ") >= 2


NORMAL_OPTIMUM = -2 * 50 + 3 * 10 * NormalDist().pdf(NormalDist().inv_cdf(2 / 3))


@pytest.mark.parametrize(
    ("stoch", "optimum"),
    [
        ("UNIFORM\n RHS wanted 0 day 100", -200 / 3),
        ("NORMAL\n RHS wanted 50 day 100", NORMAL_OPTIMUM),
    ],
    ids=["uniform", "normal"],
)
def test_a_sample_gives_estimates_and_no_bounds(tmp_path, stoch, optimum):
    core = write(tmp_path, f"INDEP {stoch}")
    assert "--sample" in refusal("stochastic", core)
    summary = solve("stochastic", core, "--sample", 200, "--out", tmp_path)
    assert summary["lower_bound"] is summary["upper_bound"] is summary["gap"] is None
    for side in ("lower", "upper"):
        error = summary[f"{side}_estimate_error"]
        assert 0 < error < 0.2
        assert summary[f"{side}_estimate"] == pytest.approx(optimum, abs=2 * error)
    other = solve("stochastic", core, "--sample", 200, "--seed", 2)
    assert other["objective"] != summary["objective"]
    walras("verify", tmp_path)


def test_estimates_beyond_two_stages_enclose_the_optimum(tmp_path):
    """Papers cost 2, and those left sell on a second day too. With both demands uniform up to 100,
    their sum is triangular, and x papers up to 100 sell x - x^3 / 60000 on average."""
    core = VENDOR.replace("COLUMNS", " L left\n L again\nCOLUMNS").replace(
        "buy cost 1", "buy cost 2"
    )
    core = core.replace(" sell cost", " buy left -1\n sell left 1\n sell cost")
    core = core.replace("RHS\n", " later cost -3 left 1\n later again 1\nRHS\n")
    time = VENDOR_TIME.replace("ENDATA", " later left next\nENDATA")
    stoch = "INDEP UNIFORM\n RHS wanted 0 day 100\n RHS again 0 next 100"
    summary = solve("stochastic", write(tmp_path, stoch, core, time), "--sample", 30)
    x = (20000 / 3) ** 0.5
    optimum = 2 * x - 3 * (x - x**3 / 60000)
    for side in ("lower", "upper"):
        error = summary[f"{side}_estimate_error"]
        assert 0 < error < 3
        assert summary[f"{side}_estimate"] == pytest.approx(optimum, abs=2 * error)


@pytest.mark.parametrize("option", ["--master=kelley", "--master=bundle", "--newton=scalapack"])
def test_other_masters_and_a_warm_start_reach_the_optimum(tmp_path, option):
    core = write(tmp_path, HARVESTS, FARMER, FARMER_TIME)
    for more in (["--out", tmp_path], ["--warm-start", tmp_path]):
        summary = solve("stochastic", core, option, *more, ranks=2 * ("newton" in option))
        assert summary["objective"] == pytest.approx(-108390, rel=1e-6)


@pytest.mark.parametrize("method", ["benders", "dual", "saddle"])
def test_ranks_leave_the_decisions_as_they_are_and_resuming_reaches_them(tmp_path, method):
    words = ["stochastic", EXPANSION, "--method", method, "--groups", 5]
    whole = solve(*words, "--out", tmp_path / "one")
    solve(*words, "--out", tmp_path / "three", ranks=3)
    assert table(tmp_path / "three/decisions.csv") == table(tmp_path / "one/decisions.csv")
    solve(*words, "--max-iterations", 2, "--out", tmp_path, expect=4)
    resumed = solve("resume", tmp_path, ranks=2)
    assert (resumed["objective"], resumed["iterations"]) == (
        whole["objective"],
        whole["iterations"],
    )
    walras("verify", tmp_path)


def test_verify_fails_on_other_decisions_and_on_another_bound(tmp_path):
    solve("stochastic", write(tmp_path), "--out", tmp_path / "first")
    shutil.copytree(tmp_path / "first", tmp_path / "second")
    (tmp_path / "first/decisions.csv").write_text("column,value\nbuy,50\n")
    assert "objective" in refusal("verify", tmp_path / "first")
    summary = tmp_path / "second/summary.json"
    summary.write_text(summary.read_text().replace('"lower_bound": -', '"lower_bound": '))
    assert "bound" in refusal("verify", tmp_path / "second")


@pytest.mark.parametrize("sample", sorted(DATA.glob("format-*/stochastic-*")), ids=lambda p: p.name)
def test_stored_files_of_every_format_version_still_open(tmp_path, sample):
    """Each sample is the first iteration on the vendor's three days."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    files = [write(tmp_path), tmp_path / "model.tim", tmp_path / "model.sto"]
    walras("verify", tmp_path, *files)
    assert solve("resume", tmp_path, *files)["objective"] == pytest.approx(-90, rel=1e-6)


EXACT = """stormG2_125 pltexpA2_16 pltexpA6_6 pltexpB3_6 fxm2_6 fxm4_16 sgpf5y3 lands lands_blocks
    lands3stage_indep airl_first lands_1e6 gbd pgp2 cep KandW3R farmer sslp_5_25_50 sslp_5_25_100"""


@slow
@pytest.mark.parametrize("name", EXACT.split())
def test_published_optima_are_proved(name):
    optimum = float(published("smps", name)["value"])
    summary = solve("stochastic", public("smps", f"{name}.cor"))
    assert summary["status"] == "optimal"
    assert summary["lower_bound"] <= optimum + 1e-8 * abs(optimum)
    assert summary["objective"] == pytest.approx(optimum, rel=1e-6)
    assert summary["peak_memory_mb"] < 500


@slow
def test_sgpf5y5_agrees_with_highs_under_a_tight_tolerance():
    """From bench/equivalent.py --dual-tolerance 1e-10. At its default, HiGHS stops 8e-5 short."""
    summary = solve("stochastic", public("smps", "sgpf5y5.cor"))
    assert summary["objective"] == pytest.approx(-5201.19682, rel=1e-6)
