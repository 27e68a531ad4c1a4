"""`verify` accepts every table of a traffic study as it was written, and no other."""

import json

import h5py
import pytest
from harness import case, refusal, solve, table, walras
from roads import grid, link, write_gmns, write_rows
from tampering import unnoticed

FOLLOW = ["--skims", "--turn-flows", "--path-flows", "--select-link"]
CLASSES = """
[class car]
value-of-time = 30
[class =truck]
demand-scale = 0.2
pce = 2.5
distance-factor = 0.5
banned = 2>5
[scheme toll]
toll 1>2 = 0.5
"""


def study(folder, *words, job="", links=None, trips=None):
    if not links:
        links, trips = grid(1)
        links = [each | {"toll": 0.1} for each in links]
    write_gmns(folder, links, trips)
    (folder / "job.ini").write_text("command = traffic\nnetwork = .\n" + job)
    solve("run", folder / "job.ini", "--gap", 1e-10, "--out", folder / "out", *words)
    return folder / "out"


def test_any_change_to_a_study_with_classes_and_schemes_is_noticed(tmp_path):
    counts = [{"from": 1, "to": 2, "count": 3}, {"from": 5, "to": 6, "count": 40}]
    words = [*FOLLOW, "1>2, 2>5+2>3", "--counts", write_rows(tmp_path / "counts.csv", counts)]
    out = study(tmp_path, *words, job=CLASSES)
    # The base's tables go through the same code as the scheme's.
    base = [
        f"{name}.csv*" for name in ("link_flows", "select_link_flows", "turn_flows", "path_flows")
    ]
    assert unnoticed(out, skip=[*base, "skims.omx*", "select_link.omx*", "links.geojson*"]) == []


def test_any_change_to_an_elastic_system_optimum_with_queues_is_noticed(tmp_path):
    words = ["--objective", "system", "--elasticity", 0.5, "--skims", "--hard-capacities"]
    out = study(tmp_path, *words, "--capacity-limit", 0.3)
    assert unnoticed(out, skip=["history.csv*", "links.geojson: features.geometry*"]) == []


def test_a_skim_may_follow_any_of_the_paths_that_tie_but_no_other(tmp_path):
    """Both roads take 2, over 1 and 3 miles. Zone 2's free connectors make a cycle."""
    links = [link(1, 2, 2), link(1, 2, 2, length=3), link(1, 2, 5, length=9)]
    links += [link(2, 3, 0), link(3, 2, 0)]
    out = study(tmp_path, "--skims", links=links, trips={(1, 2): 1})
    for distance, expect in [(1, 0), (3, 0), (0.9, 2), (9, 2)]:
        with h5py.File(out / "skims.omx", "r+") as file:
            file["data/distance"][0, 1] = distance
        walras("verify", out, expect=expect)


@pytest.mark.parametrize("words", [[], ["--u-turns", "ban"], ["--no-refine"]], ids=str)
def test_odd_names_and_repeated_selections_verify(tmp_path, words):
    links, trips = grid(2)
    ids = ["a;b", "a", "b", "-1", "=x", 'say "x"', "'q", "a;", ";", *"vwxyz"]
    links = [each | {"link_id": name} for each, name in zip(links, ids, strict=True)]
    out = study(tmp_path, *FOLLOW, "a;b,a;b,=x+b", *words, "--gap", 1e-4, links=links, trips=trips)
    walras("verify", out)


def test_a_turn_that_is_banned_is_noticed(tmp_path):
    out = study(tmp_path, "--turn-flows", "--u-turns", "ban")
    rows = table(out / "turn_flows.csv")
    back = {"ib_link_id": 1, "from": 1, "via": 2, "to": 1, "ob_link_id": 2, "class": "", "flow": 0}
    write_rows(out / "turn_flows.csv", [*rows, back])
    assert "banned" in refusal("verify", out)


def test_what_is_taken_on_trust_is_said(tmp_path):
    solve("traffic", *case("free_cycle"), "--out", tmp_path)
    assert "--path-flows" in walras("verify", tmp_path).stdout
    solve("traffic", *case("free_cycle"), "--path-flows", "--out", tmp_path)
    assert "unchecked" not in solve("verify", tmp_path)


def test_optimal_with_a_wider_gap_than_was_asked_for_does_not_verify(tmp_path):
    words = ["traffic", *case("parallel"), "--max-iterations", 1, "--out", tmp_path]
    summary = solve(*words, expect=4)
    for claim, message in [({}, "stop_reason"), ({"stop_reason": "gap"}, "above the")]:
        (tmp_path / "summary.json").write_text(json.dumps(summary | {"status": "optimal"} | claim))
        assert message in refusal("verify", tmp_path)
