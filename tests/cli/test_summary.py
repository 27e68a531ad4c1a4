"""The summary says what ran and why it stopped, and an option without effect gets a warning."""

import json

import pytest
from harness import MESH, TOP, TOWN, case, solve, walras

PARALLEL = ["traffic", *case("parallel")]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """The command line for a small generated instance of a family."""
    top = tmp_path_factory.mktemp("instances")
    sizes = {"climate": ["--regions", 2, "--periods", 8], "tour": ["--places", 150]}
    sizes |= {"pmedian": ["--places", 150], "svm": ["--samples", 200]}

    def words(kind):
        if not (top / kind).exists():
            walras("generate", kind, "--out", top / kind, *sizes.get(kind, []))
        files = sorted((top / kind).iterdir(), key=lambda path: path.suffix != ".ini")
        return [kind, files[0], *(["-p", 5] if kind == "pmedian" else [])]

    return words


def ending(summary):
    return summary["status"], summary["stop_reason"]


def test_traffic_refines_unless_it_is_told_to_centre():
    refined, centred = solve(*PARALLEL), solve(*PARALLEL, "--no-refine")
    assert (refined["method"], refined["centre_steps"]) == ("refinement", 0)
    assert centred["method"] == "accpm"
    assert centred["centre_steps"] == centred["iterations"] - 1 > 0
    assert ending(refined) == ending(centred) == ("optimal", "gap")


@pytest.mark.parametrize("master", ["kelley", "bundle", "level", "subgradient"])
def test_a_rival_master_is_named_and_takes_no_centres(master):
    summary = solve("flow", MESH, "--master", master, "--max-iterations", 4, expect=4)
    assert (summary["method"], summary["centre_steps"]) == (master, 0)
    assert summary["kelley_steps"] == (3 if master == "kelley" else 0)


def test_climate_takes_newton_steps_whatever_master_is_asked_for(made):
    done = walras(*made("climate"), "--master", "bundle", "--json", "--quiet")
    summary = json.loads(done.stdout)
    assert (summary["method"], summary["centre_steps"]) == ("newton", 0)
    assert summary["objective"] == solve(*made("climate"))["objective"]
    assert "--master has no effect" in done.stderr


@pytest.mark.parametrize("kind", ["flow", "svm", "climate", "cutstock", "gap"])
def test_each_limit_is_named(made, kind):
    words = ["flow", MESH] if kind == "flow" else made(kind)
    assert ending(solve(*words, "--max-iterations", 1, expect=4)) == ("limit", "iterations")
    assert ending(solve(*words, "--time-limit", 0, expect=4)) == ("limit", "time")


def test_a_study_has_the_reason_of_the_run_that_ended_it():
    summary = solve("traffic", *TOWN, "--objective", "system", "--time-limit", 0, expect=4)
    assert ending(summary) == ("limit", "time")


def test_a_search_ends_on_its_gap_or_its_effort(made):
    assert ending(solve(*made("pmedian"))) == ("optimal", "gap")
    assert ending(solve(*made("tour"), "--effort", 0)) == ("dual_optimal", "effort")


def test_a_relaxation_without_a_second_bound_ends_on_an_estimate(made):
    assert ending(solve(*made("tour"), "--bound-only")) == ("dual_optimal", "estimate")


def test_infeasibility_is_a_certificate():
    for words in (["traffic", *case("cut_off")], ["flow", MESH, "--demand-scale", 100]):
        assert ending(solve(*words, expect=3)) == ("infeasible", "certificate")


def test_a_stall_gives_its_cause():
    assert "cause" not in solve(*PARALLEL)
    done = walras("flow", MESH, "--master", "subgradient", "--json", "--quiet", expect=4)
    summary = json.loads(done.stdout)
    assert ending(summary) == ("stalled", "no_progress")
    assert f"walras: {summary['cause']}" in done.stderr


def test_centres_are_counted_across_a_resume(tmp_path):
    whole = solve("flow", MESH)
    solve("flow", MESH, "--max-iterations", 4, "--out", tmp_path, expect=4)
    assert solve("resume", tmp_path)["centre_steps"] == whole["centre_steps"] > 4


def test_time_and_memory_cover_the_writing(tmp_path):
    summary = solve("run", TOP / "configs/town.ini", "--skims", "--out", tmp_path, ranks=2)
    assert summary == json.loads((tmp_path / "summary.json").read_text())
    seconds = summary["seconds"]
    assert seconds.pop("total") >= sum(seconds.values())
    assert seconds["write"] > 0
    assert summary["peak_memory_mb"] / 2 <= summary["rank_memory_mb"] < summary["peak_memory_mb"]
    alone = solve(*PARALLEL)
    assert (alone["seconds"]["write"], alone["rank_memory_mb"]) == (0, alone["peak_memory_mb"])


def unused(*words, **more):
    lines = walras(*words, "--quiet", **more).stderr.splitlines()
    return [line.split()[1] for line in lines if "has no effect" in line]


@pytest.mark.parametrize(
    ("kind", "context", "option"),
    [
        ("traffic", [], ["--master", "accpm"]),
        ("traffic", [], ["--newton", "lapack"]),
        ("traffic", [], ["--skims"]),
        ("traffic", [], ["--pivot", "base"]),
        ("traffic", [], ["--checkpoint-every", 1]),
        ("traffic", [], ["--ranks", 2]),
        ("traffic", ["--master", "kelley"], ["--no-refine"]),
        ("flow", [], ["--no-refine"]),
        ("flow", ["--cost", "bpr"], ["--newton", "lapack"]),
        ("climate", [], ["--newton", "lapack"]),
        ("climate", [], ["--allocation", "emissions"]),
        ("cutstock", ["--bound-only"], ["--groups", 2]),
        ("tour", ["--bound-only"], ["--groups", 2]),
        ("pmedian", ["--bound-only"], ["--effort", 2]),
    ],
)
def test_an_option_without_effect_is_warned_of(made, kind, context, option):
    words = {"traffic": PARALLEL, "flow": ["flow", MESH]}.get(kind) or made(kind)
    assert unused(*words, *context, *option) == option[:1]


def test_options_that_act_are_not_warned_of():
    assert not unused(*PARALLEL, "--no-refine", "--master", "accpm", "--newton", "lapack")


def test_the_warning_comes_once_and_not_again_on_a_resume(tmp_path):
    words = ["traffic", *TOWN, "--newton", "lapack", "--max-iterations", 1, "--out", tmp_path]
    assert unused(*words, ranks=2, expect=4) == ["--newton"]
    assert not unused("resume", tmp_path, "--max-iterations", 2, expect=4)
    assert unused("resume", tmp_path, "--warm-start", tmp_path) == ["--warm-start"]
