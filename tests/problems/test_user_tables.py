"""Columns that only look like those wanted, and numbers that could be read two ways."""

import pytest
from harness import flows, solve, walras
from roads import link, write_gmns

# The best site is the heavy point, for 100 + 90 + 89. With equal weights the cost is 101.
POINTS = "a,0,0,1\nb,10,0,1\nc,11,0,1\nd,100,0,1000\n"


def pmedian(folder, text):
    """The objective, and the warnings."""
    (folder / "points.csv").write_text(text)
    words = ["pmedian", folder / "points.csv", "-p", 1]
    return solve(*words)["objective"], walras(*words, "--quiet").stderr


@pytest.mark.parametrize("title", ["weights", "Population (2020)", "POP2020", "Demand [t]"])
def test_a_column_closely_like_the_weights_is_used(tmp_path, title):
    cost, said = pmedian(tmp_path, f"name,x,y,{title}\n{POINTS}")
    assert cost == 279
    assert f'points.csv:1: the column "{title}" is taken for weight' in said


@pytest.mark.parametrize("title", ["population_density", "TotalDemand", "wieght", "popul"])
def test_a_column_loosely_like_the_weights_is_named(tmp_path, title):
    cost, said = pmedian(tmp_path, f"name,x,y,{title}\n{POINTS}")
    assert cost == 101
    assert f'the column "{title}" is not used; if it is weight' in said


@pytest.mark.parametrize("title", ["height", "postcode", "year"])
def test_other_columns_are_passed_over(tmp_path, title):
    assert pmedian(tmp_path, f"name,x,y,{title}\n{POINTS}") == (101, "")


def test_of_two_columns_for_the_weights_neither_is_chosen_in_silence(tmp_path):
    rows = "x,y,{},{}\n0,0,1,9\n3,4,2,9\n"
    assert pmedian(tmp_path, rows.format("demand", "weight"))[0] == 5
    assert '"weight" is not used' in pmedian(tmp_path, rows.format("demand", "weight"))[1]
    said = pmedian(tmp_path, rows.format("pop_2010", "pop_2020"))[1]
    assert '"pop_2010" is not used' in said
    assert '"pop_2020" is not used' in said


def test_needed_columns_are_found_by_their_likeness(tmp_path):
    assert pmedian(tmp_path, f"Sites, 2020\nname,X (km),y_coord,w\n{POINTS}")[0] == 279


@pytest.mark.parametrize("text", ["0 0\n3 4 2", "Two depots\n0,0,1\n3,4", "# x y\n0;0\n3;4\n"])
def test_points_need_no_header(tmp_path, text):
    assert pmedian(tmp_path, text) == (5, "")


def test_every_table_of_a_study_names_its_lookalikes(tmp_path):
    roads = [link("a", "b", 1, NumLanes=2, Tolls=1, link_type=3, lane_width=3), link("b", "c", 1)]
    write_gmns(tmp_path, roads, {})
    files = {
        "node.csv": "NodeID,zone\na,1\nb,\nc,2\n",
        "demand.csv": "Origin (2020),Destination (2020),am\na,c,4\n",
        "counts.csv": "link_id,Counts 2019\n1,4\n",
        "turns.csv": "from,via,to,Penalty (min)\na,b,c,1\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    more = ["--counts", tmp_path / "counts.csv", "--turns", tmp_path / "turns.csv"]
    said = walras("traffic", tmp_path, *more, "--quiet", "--out", tmp_path).stderr
    unused = {"NumLanes", "Tolls", "zone"}
    taken = {"Origin (2020)", "Destination (2020)", "am", "Counts 2019", "Penalty (min)"}
    verdicts = {line.split('"')[1]: "is taken" in line for line in said.splitlines()}
    assert verdicts == dict.fromkeys(unused, False) | dict.fromkeys(taken, True)
    assert flows(tmp_path) == [4, 4]


@pytest.mark.parametrize(
    ("separator", "weights", "doubted"),
    [
        (",", "1.200 950", True),
        (",", "1.234 950", True),
        (",", "1.200 12.000", True),
        (";", "1.234 5.678", True),
        ("\t", "1,234 5,678", True),
        (",", "1.234 5.678", False),
        (";", "1,234 5,678", False),
        (",", "1.200 0.950", False),
        (";", "1.200 2.5", False),
        (",", "1.200 1500", False),
    ],
)
def test_a_mark_that_may_stand_between_thousands_is_named(tmp_path, separator, weights, doubted):
    first, second = weights.split()
    text = f"x y weight\n0 0 {first}\n1 0 {second}\n".replace(" ", separator)
    cost, said = pmedian(tmp_path, text)
    assert cost == pytest.approx(min(float(w.replace(",", ".")) for w in (first, second)))
    assert (f'points.csv:2: the mark in "{first}", in the column "weight"' in said) == doubted


@pytest.mark.parametrize(("file", "old"), [("link.csv", "777"), ("demand.csv", "444")])
def test_thousands_are_doubted_in_a_study_too(tmp_path, file, old):
    write_gmns(tmp_path, [link("a", "b", 1, 777)], {("a", "b"): 444})
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, "1.200"))
    assert f'{file}:2: the mark in "1.200"' in walras("traffic", tmp_path).stderr
