"""The layouts of OBOE's data files."""

import numpy as np
import pytest
from harness import public, refusal, solve, walras
from scipy.optimize import LinearConstraint, milp
from sklearn.datasets import dump_svmlight_file


def test_lengths_may_come_before_their_demands(tmp_path):
    """Five pieces of 6 need a roll each and leave room for the five of 4. Three of 5 need two."""
    (tmp_path / "a.dat").write_text("3\n10\n6\n4\n5\n5\n5\n3\n")
    assert solve("cutstock", tmp_path / "a.dat", "--out", tmp_path)["objective"] == 7
    walras("verify", tmp_path)
    (tmp_path / "a.dat").write_text("3\n10\n6\n4\n5\n5\n5\n")
    assert 'a.dat:6: found "5", expected the end' in refusal("cutstock", tmp_path / "a.dat")


@pytest.mark.parametrize("separator", ["  ", "\t", ","])
def test_a_bare_matrix_holds_distances(tmp_path, separator):
    """On a line, the median is the middle place, and a tour goes there and back."""
    places = np.array([0, 1.5, 4, 4.25, 10])
    distances = abs(places[:, None] - places)
    np.savetxt(path := tmp_path / "a.txt", distances, delimiter=separator)
    assert solve("pmedian", path, "-p", 1, "--out", tmp_path)["objective"] == 12.75
    walras("verify", tmp_path)
    assert solve("tour", path)["objective"] == 20
    path.write_text(path.read_text().replace("1.5", "n/a", 1))
    assert 'a.txt:1: found "n/a' in refusal("tour", path)
    distances[1, 3] = 9
    np.savetxt(path, distances, delimiter=separator)
    assert "a.txt:4: found 2.75 from 4 to 2, expected 9" in refusal("tour", path)


def test_oboe_s_orders_need_no_more_rolls_than_their_length_fills():
    count, stock, *rest = np.loadtxt(path := public("oboe/CS/CSData.dat"))
    lengths, demands = np.reshape(rest, (2, int(count)))
    assert solve("cutstock", path)["objective"] == np.ceil(lengths @ demands / stock)


def test_oboe_s_distances_have_the_medians_that_highs_finds():
    distances = np.loadtxt(path := public("oboe/PMED/dist.txt"))
    n = len(distances)
    ones, each = np.ones((1, n)), np.eye(n)
    rows = [
        LinearConstraint(np.c_[np.kron(each, ones), 0 * each], 1, 1),
        LinearConstraint(np.c_[np.eye(n * n), -np.tile(each, (n, 1))], ub=0),
        LinearConstraint(np.r_[np.zeros(n * n), ones[0]], 4, 4),
    ]
    best = milp(np.r_[distances.ravel(), np.zeros(n)], constraints=rows, integrality=1)
    assert solve("pmedian", path, "-p", 4)["objective"] == pytest.approx(best.fun)


def test_samples_may_be_a_table_with_the_label_last(tmp_path):
    """The weights (1/2, 0) are the shortest that give both samples a margin of 1."""
    (tmp_path / "a.dat").write_text("2\t0\t1\n-2\t0\t0\n")
    summary = solve("svm", tmp_path / "a.dat", "--out", tmp_path)
    assert summary["objective"] == pytest.approx(1 / 8, abs=1e-6)
    walras("verify", tmp_path)
    (tmp_path / "a.dat").write_text("2 0 1\n-2 0 0 5\n")
    assert 'a.dat:2: found "5"' in walras("svm", tmp_path / "a.dat", expect=2).stderr


def test_oboe_s_samples_are_those_that_scikit_learn_writes_of_them(tmp_path):
    rows = np.loadtxt(path := public("oboe/HACCPM/dtm.dat"))
    dump_svmlight_file(rows[:, :-1], rows[:, -1], str(tmp_path / "a.txt"), zero_based=False)
    expected = solve("svm", tmp_path / "a.txt")["objective"]
    assert solve("svm", path)["objective"] == pytest.approx(expected)
