"""Planners' formats, analyses and schemes."""

import collections
import csv
import json
import shutil

import numpy as np
import openmatrix
import pytest
from harness import TOP, TOWN, flows, public, refusal, solve, table, walras
from roads import column, demand_rows, grid, link, matrix, write_gmns, write_rows

STUDY = TOP / "configs/study.ini"


@pytest.fixture
def village(tmp_path):
    """North's trips start at either of two nodes. The lane is two-way, and drawn backwards."""
    (tmp_path / "node.csv").write_text(
        "node_id,zone_id,x_coord,y_coord\nmill,north,0,0\nfarm,north,0,1\n=cross,,1,0\n"
        "quay,south,2,0\n"
    )
    (tmp_path / "link.csv").write_text(
        "link_id,from_node_id,to_node_id,directed,length,lanes,capacity,free_speed,allowed_uses,"
        "geometry\nroad,mill,=cross,true,2000,2,50,60,,\ntrack,farm,=cross,true,9000,1,50,60,,\n"
        'lane,=cross,quay,false,1000,1,100,30,auto,"LINESTRING (2 0, 1.5 0.2, 1.2 0.1, 1 0)"\n'
        "steps,mill,quay,true,,,,,walk,\n"
    )
    (tmp_path / "demand.csv").write_text("o_zone_id,d_zone_id,volume\nnorth,south,100\n")
    (tmp_path / "config.csv").write_text("dataset_name,long_length,speed,crs\nv,meter,kph,27700\n")
    return tmp_path


def test_a_gmns_folder_is_read_as_it_is_meant(village):
    solve("traffic", village, "--out", village, "--skims")
    rows = table(village / "link_flows.csv")
    assert [row["link_id"] for row in rows] == ["road", "track", "lane", "lane", "steps"]
    assert (rows[3]["from"], rows[3]["to"]) == ("quay", "'=cross")
    assert flows(village) == [100, 0, 100, 0, 0]
    assert column(village, "cost")[:4] == pytest.approx([2.3, 9, 2.3, 2])
    walras("verify", village)

    drawn = json.loads((village / "links.geojson").read_text())
    assert drawn["crs"]["properties"]["name"] == "EPSG:27700"
    lane = [[1, 0], [1.2, 0.1], [1.5, 0.2], [2, 0]]
    assert [f["geometry"]["coordinates"] for f in drawn["features"][2:4]] == [lane, lane[::-1]]
    with openmatrix.open_file(village / "skims.omx") as skims:
        assert skims.list_matrices() == ["cost", "distance", "time", "toll"]
        assert skims.mapping("zone") == {b"north": 0, b"south": 1}
        assert skims["distance"][:].tolist() == [[0, 3000], [np.inf, 0]]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("demand.csv", "north,", "east,", 'demand.csv:2: found trips for zone "east"'),
        ("demand.csv", "100", "NaN", 'demand.csv:2: found "NaN"'),
        ("demand.csv", "100", "1,000", "demand.csv:2: found 4 fields"),
        ("link.csv", "track,farm", "track,barn", 'link.csv:3: found node "barn"'),
        ("link.csv", "2000,2,50", "2000,2,", "link.csv:2: found no capacity"),
        ("link.csv", "9000", "inf", 'link.csv:3: found "inf"'),
        ("link.csv", "1.5 0.2", "1.5", "link.csv:4: found the geometry"),
        ("link.csv", "to_node_id", "other", "link.csv:1: found no header with the column to_node"),
        ("config.csv", "kph", "", "link.csv:2: the time must come from length and free_speed"),
        ("config.csv", "meter", "ell", 'config.csv:2: found the unit "ell"'),
        ("node.csv", "farm", "mill", "node.csv:3: found node mill twice"),
    ],
)
def test_a_fault_is_named_with_its_file_and_row(village, file, old, new, message):
    (village / file).write_text((village / file).read_text().replace(old, new))
    assert message in refusal("traffic", village)


def test_movements_are_all_the_turns_of_their_node(village):
    (village / "movement.csv").write_text(
        "node_id,ib_link_id,ob_link_id,penalty\n=cross,track,lane,30"
    )
    summary = solve("traffic", village, "--out", village)
    assert flows(village) == [0, 100, 100, 0, 0]
    assert summary["vehicle_time"] == pytest.approx(100 * (9 * 3.4 + 0.5 + 2.3))


def test_an_omx_mapping_may_be_in_any_order(tmp_path):
    links, trips = grid(0)
    solve("traffic", write_gmns(tmp_path, links, trips), "--gap", 1e-12, "--out", tmp_path / "csv")
    zones = [6, 3, 1, 4, 2]
    with openmatrix.open_file(tmp_path / "trips.omx", "w") as file:
        file["peak"] = np.array([[trips.get((o, d), 0) for d in zones] for o in zones])
        file["night"] = np.full((5, 5), np.nan)
        file.create_mapping("taz", zones)
    words = ["traffic", tmp_path, tmp_path / "trips.omx", "--gap", 1e-12]
    solve(*words, "--matrix", "peak", "--out", tmp_path / "omx")
    assert flows(tmp_path / "omx") == pytest.approx(flows(tmp_path / "csv"), abs=1e-6)
    assert "set matrix to one of: night, peak" in refusal(*words)
    assert "row 1 of night: found nan" in refusal(*words, "--matrix", "night")


def test_skims_have_a_row_for_a_zone_without_trips_and_cost_what_trips_pay(tmp_path):
    trips = {(1, 9): 900, (9, 30): 1700}
    words = [TOWN[0], write_rows(tmp_path / "d.csv", demand_rows(trips)), "--distance-factor", 2]
    summary = solve("traffic", *words, "--gap", 1e-12, "--skims", "--out", tmp_path)
    cost, time, far = (matrix(tmp_path / "skims.omx", k) for k in ("cost", "time", "distance"))
    assert cost.shape == (64, 64) and cost == pytest.approx(time + 2 * far)
    assert sum(v * cost[o - 1, d - 1] for (o, d), v in trips.items()) == pytest.approx(
        summary["total_cost"]
    )


def sums(rows, key):
    total = collections.Counter()
    for row in rows:
        for each in key(row):
            total[each] += float(row["flow"])
    return total


@pytest.mark.parametrize(
    "words",
    [["--u-turns", "ban"], ["--no-refine"], ["--objective", "system", "--detour-limit", 1.1]],
    ids=str,
)
def test_selected_turn_and_path_flows_add_up(tmp_path, words):
    links, trips = grid(1)
    trips = {pair: 2 * volume for pair, volume in trips.items()}
    folder = write_gmns(tmp_path, links, trips)
    asked = ["--select-link", "3, 2>3+5>6", "--turn-flows", "--path-flows", *words]
    solve("traffic", folder, *asked, "--groups", 3, "--out", tmp_path, ranks=2)
    flow = dict(enumerate(flows(tmp_path), 1))
    paths = table(tmp_path / "path_flows.csv")
    on_link = sums(paths, lambda row: map(int, row["links"].split(";")))
    assert {a: on_link[a] for a in flow} == pytest.approx(flow)
    by_pair = sums(paths, lambda row: [(int(row["origin"]), int(row["destination"]))])
    assert by_pair == pytest.approx(trips)
    turning = sums(table(tmp_path / "turn_flows.csv"), lambda row: [row["via"]])
    assert turning["5"] == pytest.approx(flow[5] + flow[8] + flow[11])

    selected = sums(
        table(tmp_path / "select_link_flows.csv"), lambda r: [(r["selection"], r["link_id"])]
    )
    one, cordon = (matrix(tmp_path / "select_link.omx", f"selection_{k}") for k in (1, 2))
    assert selected["3", "3"] == pytest.approx(flow[3]) == one.sum()
    assert cordon.sum() == pytest.approx(sum(v for (_, d), v in trips.items() if d in (3, 6)))
    leaving = selected["3", "1"] + selected["3", "9"] - selected["3", "2"] - selected["3", "10"]
    assert leaving == pytest.approx(one[0].sum())


def test_counts_give_geh_and_rmse(village):
    (village / "counts.csv").write_text("link_id,count\nroad,200\nlane,100\ntrack,\n")
    summary = solve("traffic", village, "--counts", village / "counts.csv", "--out", village)
    assert column(village, "geh", "count_comparison.csv") == pytest.approx([(200 / 3) ** 0.5, 0])
    assert summary["counts_rmse"] == pytest.approx(100 / 2**0.5)
    assert summary["counts_geh_under_5"] == 0.5


@pytest.mark.parametrize("seed", range(4))
def test_a_scheme_gives_what_its_network_gives_from_cold(tmp_path, seed):
    links, trips = grid(seed)
    added = link(1, 6, 4, 2, 0.5, 4, link_id="new")
    write_rows(tmp_path / "new.csv", [added])
    (tmp_path / "job.ini").write_text(
        f"[scheme a]\nclose = {1 + 2 * seed}\n[scheme b]\nadd = new.csv\ndemand-scale = 1.5\n"
        "[scheme c]\ncapacity 1, 2>3 = *0.5\ntoll 7 = 2\n"
    )
    words = ["--gap", 1e-12, "--toll-factor", 1, "--groups", 2]
    folder = write_gmns(tmp_path / "base", links, trips)
    rows = solve("traffic", folder, *words, "--job", tmp_path / "job.ini", "--out", tmp_path)
    walras("verify", tmp_path)
    narrow = [
        x | {"capacity": x["capacity"] / 2} if a in (0, 2) else x for a, x in enumerate(links)
    ]
    narrow[6] = narrow[6] | {"toll": 2}
    cold = [
        (links[: 2 * seed] + links[2 * seed + 1 :], trips),
        ([*links, added], {pair: 1.5 * volume for pair, volume in trips.items()}),
        (narrow, trips),
    ]
    for row, variant in zip(rows["schemes"][1:], cold, strict=True):
        alone = solve("traffic", write_gmns(tmp_path / "cold", *variant), *words)
        assert row["total_cost"] == pytest.approx(alone["total_cost"], rel=1e-7)


def test_a_scheme_that_strands_trips_fails_alone(village):
    (village / "job.ini").write_text("[scheme cut]\nclose = lane\n[scheme other]\nclose = road\n")
    words = ["traffic", village, "--job", village / "job.ini", "--out", village]
    message = refusal(*words, expect=3)
    assert "scheme cut: no path leads from zone north to zone south, for 100 trips" in message
    assert [r["status"] for r in table(village / "schemes.csv")] == [
        "optimal",
        "infeasible",
        "optimal",
    ]
    rows = solve(*words, "--unreachable", "drop")["schemes"]
    assert [row["demand_dropped"] for row in rows] == [0, 100, 0]
    walras("verify", village)
    (village / "job.ini").write_text("[scheme cut]\nclose = lane\ncapacity rod = 1\n")
    assert 'job.ini:3: found "rod", expected a link' in refusal(*words)


@pytest.mark.parametrize(
    "more", [[], ["--elasticity", 0.3], ["--hard-capacities", "--capacity-limit", 1.6]], ids=str
)
def test_the_bundled_study_resumes_on_other_ranks_to_the_same_bits(tmp_path, more):
    words = ["run", STUDY, "--groups", 3, "--gap", 1e-4, *more]
    whole = solve(*words, "--checkpoint-every", 2, "--out", tmp_path / "whole", ranks=2)
    walras("verify", tmp_path / "whole")
    solve(*words, "--max-iterations", 2, "--out", tmp_path / "early", expect=4)
    (tmp_path / "late").mkdir()
    shutil.copy(tmp_path / "whole/checkpoint.previous.h5", tmp_path / "late/checkpoint.h5")
    tables = list((tmp_path / "whole").glob("link_flows*"))
    assert len(tables) == len(whole["schemes"])
    for name in ("early", "late"):
        solve("resume", tmp_path / name)
        assert all((tmp_path / name / t.name).read_bytes() == t.read_bytes() for t in tables)


def test_anaheim_gives_the_same_flows_from_gmns_as_from_tntp(tmp_path):
    files = [public("tntp", f"Anaheim_{part}.tntp") for part in ("net", "trips")]
    solve("traffic", *files, "--gap", 1e-12, "--out", tmp_path / "tntp")
    solve("traffic", public("gmns/anaheim"), "--gap", 1e-12, "--out", tmp_path / "gmns")
    assert flows(tmp_path / "gmns") == pytest.approx(flows(tmp_path / "tntp"), abs=1e-3)


def test_chicago_does_too_once_its_times_are_the_same(tmp_path):
    """In the GMNS copy, every link's time is its length."""
    files = [public("tntp", f"ChicagoSketch_{part}.tntp") for part in ("net", "trips")]
    lines = [line.split() for line in files[0].read_text().splitlines() if line.startswith("\t")]
    with open(tmp_path / "times.csv", "w") as file:
        csv.writer(file).writerows([["from", "to", "time"], *[(*x[:2], x[3]) for x in lines]])
    words = ["--gap", 1e-12, "--out"]
    solve("traffic", *files, "--amend", tmp_path / "times.csv", *words, tmp_path / "tntp")
    solve("traffic", public("gmns/chicago_sketch"), *words, tmp_path / "gmns")
    assert flows(tmp_path / "gmns") == pytest.approx(flows(tmp_path / "tntp"), abs=0.05)


def test_lima_solves_once_its_missing_zone_is_dropped(tmp_path):
    message = walras("traffic", public("gmns/lima"), expect=2).stderr
    assert 'demand.csv:364: found trips for zone "149"' in message
    summary = solve("traffic", public("gmns/lima"), "--unreachable", "drop", "--out", tmp_path)
    assert sum(summary[f"demand_{k}"] for k in ("loaded", "within_zones", "dropped")) == 32041
    walras("verify", tmp_path)


def test_the_public_omx_files_open():
    folder = public("gmns/sioux_falls")
    assert solve("traffic", folder, public("omx/SiouxFalls.omx"))["demand_loaded"] == 360600
    for file, name, total in [
        ("SiouxFalls_demand_mc", "trucks", 90235.574598),
        ("example", "FARE", 80347919652),
    ]:
        words = [public("omx", f"{file}.omx"), "--matrix", name, "--unreachable", "drop"]
        summary = solve("traffic", folder, *words, "--gap", 1e-2)
        parts = [summary[f"demand_{k}"] for k in ("loaded", "within_zones", "dropped")]
        assert sum(parts) == pytest.approx(total, rel=1e-10)
