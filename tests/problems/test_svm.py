"""Support vector machines against a derivation, and against LIBLINEAR inside scikit-learn."""

import gzip
import shutil

import h5py
import highspy
import numpy as np
import pytest
from harness import DATA, public, refusal, slow, solve, table, walras, with_little_memory
from scipy import sparse
from sklearn.datasets import dump_svmlight_file, load_svmlight_file
from sklearn.svm import LinearSVC

# w^2 / 2 + C (max(0, 1 - 2w) + max(0, 1 - w)) is least at w = min(1, max(C, min(3C, 1/2))).
TWO = "+1 1:2\n-1 1:-1\n"


@pytest.fixture
def two(tmp_path):
    (tmp_path / "two").write_text(TWO)
    return tmp_path / "two"


@pytest.mark.parametrize(("c", "w"), [(0.1, 0.3), (0.25, 0.5), (0.75, 0.75), (5, 1)])
def test_a_derived_case_and_its_predictions(tmp_path, two, c, w):
    (tmp_path / "test.gz").write_bytes(gzip.compress(b"1 1:4 7:1\n1 1:-3\n"))
    summary = solve("svm", two, tmp_path / "test.gz", "-c", c, "--gap", 1e-12, "--out", tmp_path)
    optimum = w * w / 2 + c * (max(0, 1 - 2 * w) + 1 - w)
    assert summary["lower_bound"] <= optimum + 1e-15
    assert summary["objective"] == pytest.approx(optimum, abs=1e-11)
    assert summary["test_accuracy"] == 0.5
    scores = [float(row["score"]) for row in table(tmp_path / "predictions.csv")]
    assert scores == pytest.approx([4 * w, -3 * w], rel=1e-5)
    walras("verify", tmp_path)


@pytest.mark.parametrize("master", ["accpm", "kelley", "frank-wolfe", "bundle"])
def test_each_master_with_a_model_proves_the_derived_case(tmp_path, two, master):
    gap = 1e-3 if master == "frank-wolfe" else 1e-6  # its error falls as 1 / iterations
    summary = solve("svm", two, "-c", 0.25, "--master", master, "--gap", gap, "--out", tmp_path)
    assert summary["lower_bound"] <= 0.25 == pytest.approx(summary["objective"], abs=gap)
    assert 0 <= summary["relative_gap"] <= 10 * gap
    walras("verify", tmp_path)


def test_a_result_that_has_no_lower_bound_yet_verifies(tmp_path, two):
    assert (
        solve("svm", two, "--max-iterations", 1, "--out", tmp_path, expect=4)["lower_bound"] is None
    )
    walras("verify", tmp_path)


def test_ranks_and_resuming_leave_the_model_as_it_is(tmp_path):
    walras("generate", "svm", "--out", tmp_path)
    [samples] = tmp_path.iterdir()
    solve("svm", samples, "--bias", 1, "--out", tmp_path / "whole")
    solve("svm", samples, "--bias", 1, "--max-iterations", 3, "--out", tmp_path, expect=4, ranks=3)
    solve("resume", tmp_path, ranks=2)
    assert (tmp_path / "model.txt").read_text() == (tmp_path / "whole/model.txt").read_text()
    walras("verify", tmp_path)


def weight_lines(folder):
    return (folder / "model.txt").read_text().split("\nw\n")[1].split()


def test_features_from_zero_give_the_same_model_and_predictions(tmp_path):
    draw = np.random.default_rng(1)
    features, labels = draw.normal(size=(40, 3)), draw.choice([-1, 1], 40)
    features[30:, 0] = 0  # so the test file does not show where its numbers start
    for first in (0, 1):
        files = [str(tmp_path / f"{name}{first}") for name in ("training", "test")]
        for file, rows in zip(files, (slice(30), slice(30, 40)), strict=True):
            dump_svmlight_file(features[rows], labels[rows], file, zero_based=not first)
        run = walras("svm", *files, "--bias", 1, "--quiet", "--out", tmp_path / str(first))
        assert not run.stderr
    walras("verify", tmp_path / "0")
    for name in ("model.txt", "predictions.csv"):
        assert (tmp_path / "0" / name).read_text() == (tmp_path / "1" / name).read_text()
    assert "from 0 in" in walras("svm", tmp_path / "training1", tmp_path / "training0").stderr


@pytest.mark.parametrize("feature", [5000, 2**24, 2**31 - 1])
def test_memory_follows_the_features_that_occur(tmp_path, feature):
    """Each sample has a feature of its own, so the weights are -1/2 and 1/4."""
    files, small = [tmp_path / "training", tmp_path / "test"], {"preexec_fn": with_little_memory}
    files[0].write_text(f"1 {feature}:4\n-1 2:2\n")
    files[1].write_text(f"1 1:9 2:1 77:9 {feature}:8\n")
    out = tmp_path / "out"
    solve("svm", *files, "--gap", 1e-12, "--max-iterations", 1, "--out", out, expect=4, **small)
    summary = solve("resume", out, "--max-iterations", 99, **small)
    assert summary["objective"] == pytest.approx(5 / 32)
    assert float(table(out / "predictions.csv")[0]["score"]) == pytest.approx(1.5)
    walras("verify", out, **small)
    warm = solve("svm", files[0], "--warm-start", out, "--gap", 9, ranks=2)
    assert warm["objective"] == pytest.approx(5 / 32)
    with h5py.File(out / "solution.h5") as file:
        stored = file["solution"]
        numbers = stored["features"][:] if "features" in stored else range(1, feature + 1)
        weights = {k: w for k, w in zip(numbers, stored["weights"][:-1], strict=True) if w}
    assert weights == pytest.approx({2: -0.5, feature: 0.25})
    if feature == 5000:
        lines = list(map(float, weight_lines(out)))
        assert lines == pytest.approx([0, -0.5, *[0] * 4997, 0.25])
    elif feature > 10**8:
        assert [line.split(":")[0] for line in weight_lines(out)] == ["2", str(feature)]


def test_verify_fails_on_a_tampered_model(tmp_path, two):
    solve("svm", two, "--out", tmp_path)
    header = (tmp_path / "model.txt").read_text().split("\nw\n")[0]
    (tmp_path / "model.txt").write_text(f"{header}\nw\n0.5\n")
    assert "objective" in refusal("verify", tmp_path)


@pytest.mark.parametrize("row", ["-1 1:nan", "-1 1", "-1 -1:2", "-1 2:1 1:1", "x 1:1"])
def test_bad_input_names_file_and_line(two, row):
    two.write_text(f"+1 1:2\n{row}\n")
    assert "two:2: " in refusal("svm", two)


@pytest.mark.parametrize("sample", sorted(DATA.glob("format-*/svm")), ids=lambda p: p.parent.name)
def test_stored_files_of_every_format_version_still_open(tmp_path, two, sample):
    """Each sample is the first iteration on the two samples."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    walras("verify", tmp_path, two)
    assert solve("resume", tmp_path, two)["objective"] == pytest.approx(0.5, abs=1e-6)


# At C = 1, LIBLINEAR does not converge on the unscaled features of svmguide1.
@pytest.mark.parametrize(
    ("name", "c"), [("heart_scale", 1), ("a1a", 1), ("agaricus", 1), ("svmguide1", 1e-3)]
)
def test_liblinear_reaches_the_same_objective(tmp_path, name, c):
    features, labels = load_svmlight_file(public("svm", name))
    features = features.toarray()
    rival = LinearSVC(
        C=c, loss="hinge", fit_intercept=False, tol=1e-9, max_iter=10**7, random_state=1
    )
    w = rival.fit(features, labels).coef_[0]
    sides = np.where(labels == labels.max(), 1, -1)
    objective = w @ w / 2 + c * np.maximum(0, 1 - sides * (features @ w)).sum()
    summary = solve("svm", public("svm", name), "-c", c, "--out", tmp_path, ranks=2)
    assert summary["lower_bound"] <= objective
    assert summary["objective"] == pytest.approx(objective, rel=1e-6)
    walras("verify", tmp_path)


def test_unscaled_features_at_full_cost_against_a_quadratic_program():
    features, labels = load_svmlight_file(public("svm", "svmguide1"))
    margins = features.toarray() * np.where(labels == labels.max(), 1, -1)[:, None]
    samples, width = margins.shape
    rows = sparse.hstack([margins, sparse.eye_array(samples)], format="csr")
    highs, size = highspy.Highs(), width + samples
    highs.silent()
    highs.addVars(size, np.repeat([-np.inf, 0], [width, samples]), np.full(size, np.inf))
    highs.changeColsCost(samples, np.arange(width, size), np.ones(samples))
    sides = np.ones(samples), np.full(samples, np.inf)
    highs.addRows(samples, *sides, rows.nnz, rows.indptr, rows.indices, rows.data)
    starts = np.minimum(np.arange(size + 1), width)
    highs.passHessian(size, width, 1, starts, np.arange(width), np.ones(width))
    highs.run()
    w = np.array(highs.getSolution().col_value[:width])
    objective = w @ w / 2 + np.maximum(0, 1 - margins @ w).sum()
    summary = solve("svm", public("svm", "svmguide1"))
    assert summary["lower_bound"] <= objective == pytest.approx(summary["objective"], rel=1e-6)


@slow
def test_many_overlapping_samples_reach_the_gap_in_few_passes(tmp_path):
    sizes = ["--samples", 20000, "--features", 50]
    samples = walras("generate", "svm", *sizes, "--out", tmp_path).stdout.strip()
    solve("svm", samples, "-c", 10, "--max-iterations", 100, "--out", tmp_path)
    walras("verify", tmp_path)


def test_wide_samples_reach_the_gap_in_few_passes(tmp_path):
    sizes = ["--samples", 150, "--features", 300]
    samples = walras("generate", "svm", *sizes, "--out", tmp_path).stdout.strip()
    solve("svm", samples, "--max-iterations", 20, "--out", tmp_path, ranks=2)
    walras("verify", tmp_path)
