"""GMNS folders as other programs write them."""

import pytest
from harness import TOP, flows, public, refusal, solve, walras
from roads import column, link, write_gmns, write_rows

# With times 1 + x and 2 + x / 2, four trips split evenly; on the second link alone they cost 12.
FIRST, SECOND = link("a", "b", 1, 1, 1), link("a", "b", 2, 4, 1)
TRIPS = {("a", "b"): 4}


def warnings(folder, *words):
    return walras("traffic", folder, "--gap", 1e-12, "--quiet", "--out", folder, *words).stderr


def capacities(folder):
    """Of the first link, from its load."""
    return flows(folder)[0] / column(folder, "volume_to_capacity")[0]


OSM = {"osm_way_id": 7, "from_node_id": 0, "to_node_id": 1, "length": 1800, "free_speed": 72}
OSM_0_7 = OSM | {"lanes": 3, "link_type_name": "primary", "VDF_fftt1": ""}
OSM_1_0 = OSM | {"lanes": 3, "directed": 1, "facility_type": "primary"}


@pytest.mark.parametrize(
    "row",
    [
        OSM_0_7 | {"capacity": 1800, "VDF_cap1": ""},
        OSM_0_7 | {"capacity": "", "VDF_cap1": 5400},
        OSM_0_7 | {"capacity": 1800, "VDF_cap1": 1800},
        OSM_0_7 | {"capacity": 5400, "VDF_cap1": 5400},
        OSM_1_0 | {"capacity": 5400},
    ],
)
def test_each_version_of_osm2gmns_gives_the_same_road(tmp_path, row):
    """Three lanes of 1,800 that take 1.5 minutes, from 0.7.6, corrected by hand, and from 1.0.1."""
    assert "metres and km/h" in warnings(write_gmns(tmp_path, [row], {(0, 1): 5400}))
    assert column(tmp_path, "cost") == pytest.approx([1.5 * 1.15])
    walras("verify", tmp_path)


def test_the_user_may_say_what_a_capacity_is_of(tmp_path):
    write_gmns(tmp_path, [link("a", "b", 1, 5400, 0.15, lanes=3)], TRIPS)
    assert "give --capacity-per link" in warnings(tmp_path)
    assert capacities(tmp_path) == pytest.approx(16200)
    assert not warnings(tmp_path, "--capacity-per", "link")
    assert capacities(tmp_path) == pytest.approx(5400)
    write_gmns(tmp_path, [OSM_1_0 | {"capacity": 1800}], {(0, 1): 4})
    warnings(tmp_path, "--capacity-per", "lane")
    assert capacities(tmp_path) == pytest.approx(5400)


@pytest.mark.parametrize(
    ("uses", "admitted"),
    [("Motor", True), ("any vehicle", True), ("walk; motor", True), ("active", False)],
)
def test_groups_of_uses_may_nest(tmp_path, uses, admitted):
    write_gmns(tmp_path, [FIRST | {"allowed_uses": uses}, SECOND], TRIPS)
    groups = {"any vehicle": "motor, bike", "motor": "light,truck", "light": "auto,motor"}
    groups["active"] = "walk,bike"
    write_rows(tmp_path / "use_group.csv", [{"use_group": g, "uses": u} for g, u in groups.items()])
    assert not warnings(tmp_path)
    assert flows(tmp_path) == pytest.approx([2, 2] if admitted else [0, 4])
    walras("verify", tmp_path)


@pytest.mark.parametrize(("uses", "first"), [("hov2,hov3", 2), ("hov3", 0)])
def test_a_class_that_is_a_group_needs_all_its_members_allowed(tmp_path, uses, first):
    write_gmns(tmp_path, [FIRST | {"allowed_uses": uses}, SECOND], TRIPS)
    (tmp_path / "use_group.csv").write_text('use_group,uses\npool,"hov2,hov3"\n')
    (tmp_path / "job.ini").write_text("[class pool]\npce = 1\n")
    warnings(tmp_path, "--job", tmp_path / "job.ini")
    assert flows(tmp_path)[0] == pytest.approx(first)


def test_a_use_that_nothing_defines_is_named(tmp_path):
    write_gmns(tmp_path, [FIRST | {"allowed_uses": "motor"}, SECOND], TRIPS)
    assert 'link.csv:2: allowed_uses "motor" admits no class' in warnings(tmp_path)


@pytest.mark.parametrize("mark", ["NaN", "nan", "NA", "NULL", "#N/A"])
def test_every_optional_field_may_be_marked_as_missing(tmp_path, mark):
    optional = "link_id name directed dir_flag lanes free_speed toll preload allowed_uses vdf_type"
    missing = dict.fromkeys([*optional.split(), "vdf_cap", "geometry", "geometry_id"], mark)
    links = [FIRST | missing, SECOND | missing, link("b", "NA", 1)]
    write_gmns(tmp_path, links, {(1, 2): 4})
    (tmp_path / "node.csv").write_text(
        f"node_id,zone_id,x_coord,y_coord,node_type\na,1,0,0,{mark}\nb,2,1,0,\nNA,{mark},{mark},0,\n"
    )
    (tmp_path / "config.csv").write_text(f"long_length,speed,crs\n{mark},{mark},{mark}\n")
    (tmp_path / "counts.csv").write_text(f"link_id,count\n1,5\n2,{mark}\n")
    summary = solve("traffic", tmp_path, "--gap", 1e-12, "--counts", tmp_path / "counts.csv")
    assert (summary["objective"], summary["counts_rmse"]) == pytest.approx((9, 3))


@pytest.mark.parametrize(
    ("name", "header", "row"),
    [
        ("link_tod.csv", "link_id,time_day,capacity", "1,01111100_0700_0900,2"),
        ("SEGMENT.csv", "link_id,lanes", "1,3"),
        ("use_definition.csv", "use,pce\ntruck,2\ncar,1", "sov,1.2"),
    ],
)
def test_a_table_that_is_not_applied_is_named_if_it_says_anything(tmp_path, name, header, row):
    write_gmns(tmp_path, [FIRST, SECOND], TRIPS)
    (tmp_path / name).write_text(f"{header}\n")
    assert not warnings(tmp_path)
    (tmp_path / name).write_text(f"{header}\n{row}\n")
    assert name in warnings(tmp_path)
    assert flows(tmp_path) == pytest.approx([2, 2])


@pytest.mark.parametrize("marks", [(0, 0), (0, 1), (1, 0)])
def test_a_row_for_each_direction_does_not_double_the_road(tmp_path, marks):
    """AequilibraE marks the first row of a pair as undirected, and other programs both."""
    there, back = FIRST | {"directed": marks[0]}, link("b", "a", 2, 4, 1, directed=marks[1])
    write_gmns(tmp_path, [there, back], TRIPS | {("b", "a"): 1})
    assert "each row is taken as one direction" in warnings(tmp_path)
    assert flows(tmp_path) == [4, 1]
    walras("verify", tmp_path)
    assert not warnings(tmp_path, "--undirected", "two-way")
    assert len(flows(tmp_path)) == 4 - sum(marks)


def test_two_roads_between_the_same_nodes_stay_two_way(tmp_path):
    crescent = link("b", "a", 2, 4, 1, directed=0, length=1.5)
    assert not warnings(write_gmns(tmp_path, [FIRST | {"directed": 0}, crescent], TRIPS))
    assert flows(tmp_path) == pytest.approx([2, 0, 0, 2])


ROAD = {"from_node_id": "a", "to_node_id": "b", "free_speed": 60, "capacity": 1000}


@pytest.mark.parametrize(
    ("row", "unit", "trips", "cause"),
    [
        (ROAD | {"length": 20160}, "km", 4, "14 days on empty roads"),
        (ROAD | {"length": 0.5}, "m", 4, "length is read in m and free_speed in km/h"),
        (ROAD | {"vdf_fftt": 0.01}, "m", 4, "likely hours"),
        (ROAD | {"length": 20}, "km", 24000, "carries 24 times its capacity"),
    ],
)
def test_trips_of_weeks_or_moments_get_their_likely_cause(tmp_path, row, unit, trips, cause):
    write_gmns(tmp_path, [row], {("a", "b"): trips})
    assert cause in warnings(tmp_path, "--length-unit", unit, "--speed-unit", "km/h")


@pytest.mark.parametrize(
    "header", ["orig_taz,dest_taz,total", "OTAZ,DTAZ,Trips", "Origin Zone,Destination Zone,Volume"]
)
def test_demand_may_have_other_usual_titles(tmp_path, header):
    write_gmns(tmp_path, [FIRST, SECOND], TRIPS)
    (tmp_path / "demand.csv").write_text(f"Peak hour,,\n{header}\na,b,4\n")
    assert not warnings(tmp_path)
    assert flows(tmp_path) == pytest.approx([2, 2])


def test_ids_may_be_written_as_r_and_numpy_write_numbers(tmp_path):
    write_gmns(tmp_path, [link(12, 100000, 3)], {(f"{12:.18e}", "1e+05"): 4})
    assert solve("traffic", tmp_path)["objective"] == 12


def test_trips_in_one_of_several_columns_must_be_named(tmp_path):
    write_gmns(tmp_path, [FIRST, SECOND], TRIPS)
    (tmp_path / "demand.csv").write_text("o,d,am_trips,pm_trips\na,b,4,1\n")
    assert "like it: am_trips, pm_trips; --matrix names" in refusal("traffic", tmp_path)
    assert "column am_trip" in refusal("traffic", tmp_path, "--matrix", "am_trip")


@pytest.mark.parametrize("name", ["", "anaheim", "chicago_sketch", "lima", "sioux_falls"])
def test_ordinary_folders_raise_no_doubt(name):
    folder = public("gmns", name) if name else TOP / "configs/study"
    said = walras("traffic", folder, "--gap", 0.1, "--unreachable", "drop", "--quiet").stderr
    true = ["within their zone", "as centroids", "Path4GMNS", "to zone 149", "on 556 links"]
    assert [line for line in said.splitlines() if not any(part in line for part in true)] == []
