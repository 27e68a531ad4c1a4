"""A new result removes what is left of the one before, and nothing else."""

import json
import shutil

import pytest
from harness import DATA, MESH, TOP, case, refusal, solve, walras

PARALLEL = ["traffic", *case("parallel")]
STUDY = ["run", TOP / "configs/study.ini", "--gap", 1e-2, "--skims", "--turn-flows"]
OWN = {"summary.json", "history.csv", "solution.h5", "link_flows.csv"}
INPUTS = ("input", "answers", "job.ini", "old.lp", "new.lp")


def files(folder):
    return {path.name for path in folder.iterdir() if not path.name.endswith("lock")}


def test_tables_and_the_report_go_and_the_users_files_stay(tmp_path):
    solve(*STUDY, "--out", tmp_path)
    walras("report", tmp_path)
    assert len(files(tmp_path)) > 20
    edited = next(tmp_path.glob("link_flows.*.csv"))
    edited.write_text(edited.read_text() + "my own remark\n")
    users = {"notes.txt", "paths.csv", "path_flows.csv", "link_flows.mine.csv"}
    for name in users:
        shutil.copy(tmp_path / "link_flows.csv", tmp_path / name)
    solve(*PARALLEL, "--out", tmp_path)
    assert files(tmp_path) == OWN | users | {edited.name}
    walras("verify", tmp_path)


def test_another_family_is_cleared_away_but_not_a_page_of_the_users(tmp_path):
    solve("flow", MESH, "--out", tmp_path)
    (tmp_path / "report.html").write_text("<title>My report on Walras</title>")
    solve(*PARALLEL, "--out", tmp_path)
    assert files(tmp_path) == OWN | {"report.html"}


def test_a_table_that_is_the_new_runs_input_stays(tmp_path):
    solve(*PARALLEL, "--elasticity", 0.5, "--skims", "--out", tmp_path)
    solve(*PARALLEL[:2], tmp_path / "trips_made.omx", "--out", tmp_path)
    assert files(tmp_path) == OWN | {"trips_made.omx"}
    walras("verify", tmp_path)


@pytest.mark.parametrize("name", ["paths.csv", "history.csv"])
def test_an_input_with_the_name_of_a_new_table_is_not_replaced(tmp_path, name):
    solve(*PARALLEL, "--out", tmp_path)
    shutil.copy(MESH, tmp_path / name)
    before = {each: (tmp_path / each).read_bytes() for each in files(tmp_path)}
    assert f"{name} is an input" in refusal("flow", name, "--out", ".", cwd=tmp_path)
    assert {each: (tmp_path / each).read_bytes() for each in files(tmp_path)} == before


def test_a_run_without_a_solution_removes_nothing(tmp_path):
    solve(*PARALLEL, "--skims", "--out", tmp_path)
    solve("traffic", *case("cut_off"), "--out", tmp_path, expect=3)
    assert files(tmp_path) == OWN | {"skims.omx"}


@pytest.mark.parametrize(
    "sample",
    sorted(path.parent for path in DATA.glob("format-[12]/*/solution.h5")),
    ids=lambda path: "/".join(path.parts[-2:]),
)
def test_results_of_earlier_versions_are_cleared_away(tmp_path, sample):
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    users = {"skims.omx", "schemes.csv", "links.geojson", "negishi_weights.csv"} - files(tmp_path)
    for name in users:
        shutil.copy(tmp_path / "solution.h5", tmp_path / name)
    inputs = {name for name in files(tmp_path) if name.startswith(INPUTS)}
    solve(*PARALLEL, "--restart", "--out", tmp_path)
    assert files(tmp_path) == OWN | users | inputs


def test_a_summary_cannot_name_files_elsewhere(tmp_path):
    out, other = tmp_path / "out", tmp_path / "other.csv"
    shutil.copytree(DATA / "format-1/traffic", out)
    shutil.copy(out / "link_flows.csv", other)
    (out / "link_flows.a").mkdir()
    summary = json.loads((out / "summary.json").read_text())
    summary["schemes"] = [{"scheme": "base"}, {"scheme": "a/../../other"}, {"scheme": 1}]
    (out / "summary.json").write_text(json.dumps(summary))
    solve(*PARALLEL, "--restart", "--out", out)
    assert other.exists()


def test_a_commit_that_a_crash_cut_short_still_removes_them(tmp_path):
    solve(*PARALLEL, "--skims", "--out", tmp_path)
    solve(*PARALLEL, "--demand-scale", 2, "--out", tmp_path / ".complete")
    (tmp_path / ".complete/.remove.skims.omx").touch()
    walras("verify", tmp_path)
    assert files(tmp_path) == OWN
