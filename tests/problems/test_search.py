"""What all integer problems share: limits, ranks, resuming, verifying and stored files."""

import json
import shutil

import pytest
from harness import DATA, solve, walras
from tampering import unnoticed

# The generator's options, and the command's. Each instance needs a search.
KINDS = {
    "cutstock": (["--items", 25, "--seed", 8], []),
    "gap": (["--agents", 6, "--jobs", 40], []),
    "pmedian": (["--places", 120, "--seed", 25], ["-p", 9]),
    "tour": (["--places", 40], []),
}
TABLES = {"cutstock": "patterns", "gap": "assignment", "pmedian": "assignment", "tour": "tour"}


class Problem:
    def __init__(self, kind, folder):
        walras("generate", kind, *KINDS[kind][0], "--out", folder)
        self.words = [kind, next(folder.iterdir()), *KINDS[kind][1]]
        self.table = f"{TABLES[kind]}.csv"
        self.folder = folder / "whole"
        self.summary = solve(*self.words, "--out", self.folder)

    def is_repeated_by(self, summary, folder):
        keys = ("status", "relaxation", "lower_bound", "objective", "nodes")
        assert [summary[key] for key in keys] == [self.summary[key] for key in keys]
        return (folder / self.table).read_text() == (self.folder / self.table).read_text()


@pytest.fixture(scope="module", params=KINDS)
def problem(request, tmp_path_factory):
    made = Problem(request.param, tmp_path_factory.mktemp(request.param))
    assert made.summary["nodes"] > 0
    return made


def test_ranks_and_a_resumed_relaxation_change_nothing(tmp_path, problem):
    early = solve(*problem.words, "--max-iterations", 1, "--out", tmp_path, expect=4)
    assert early["status"] == "limit"
    assert problem.is_repeated_by(solve("resume", tmp_path, ranks=3), tmp_path)


def test_a_search_goes_on_from_its_checkpoint(tmp_path, problem):
    first = solve(*problem.words, "--effort", 0, "--checkpoint-every", 1, "--out", tmp_path)
    assert first["nodes"] == 0
    assert problem.is_repeated_by(solve("resume", tmp_path, "--effort", 1), tmp_path)


def test_bound_only_gives_no_solution(tmp_path, problem):
    summary = solve(*problem.words, "--bound-only", "--out", tmp_path)
    assert (summary["status"], summary["objective"]) == ("dual_optimal", None)
    assert summary["relaxation"] == problem.summary["relaxation"] <= summary["lower_bound"]
    assert not (tmp_path / problem.table).exists()
    walras("verify", tmp_path)


def test_a_time_limit_gives_the_best_so_far(tmp_path, problem):
    summary = solve(*problem.words, "--time-limit", 0, "--out", tmp_path, expect=4)
    assert summary["lower_bound"] <= problem.summary["objective"] <= summary["objective"]
    walras("verify", tmp_path)


def test_a_warm_start_is_at_the_bound(problem):
    words = [*problem.words, "--bound-only", "--warm-start", problem.folder]
    first = solve(*words, "--max-iterations", 1, expect=4)
    assert first["relaxation"] == pytest.approx(problem.summary["relaxation"], rel=1e-12)


def test_verify_notices_any_change(problem):
    assert unnoticed(problem.folder) == []


@pytest.mark.parametrize(
    "sample",
    sorted(path for kind in KINDS for path in DATA.glob(f"format-*/{kind}")),
    ids=lambda path: f"{path.parent.name}-{path.name}",
)
def test_stored_files_of_every_format_version_still_open(tmp_path, sample):
    """Each sample stopped at the start of its search, and has its input beside it."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    stored = json.loads((sample / "summary.json").read_text())
    walras("verify", tmp_path, sample / "input.txt")
    summary = solve("resume", tmp_path, sample / "input.txt", "--effort", 1)
    assert summary["nodes"] > 0
    assert stored["lower_bound"] <= summary["objective"] <= stored["objective"]
