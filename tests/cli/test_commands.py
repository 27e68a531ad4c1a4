"""Options, job files, result files, verify and generate."""

import json
import os
import pty
import resource
import subprocess

import h5py
import pytest
from harness import TOP, TOWN, case, command, flows, refusal, solve, table, walras


def test_the_summary_has_every_promised_key(tmp_path):
    summary = solve("traffic", *TOWN, "--out", tmp_path / "a b/é", ranks=2)
    assert summary == json.loads((tmp_path / "a b/é/summary.json").read_text())
    promised = "status objective lower_bound upper_bound gap relaxation relative_gap iterations"
    assert {
        *promised.split(),
        "newton_steps",
        "ranks",
        "groups",
        "peak_memory_mb",
        "version",
    } < set(summary)
    assert set(summary["seconds"]) == {"total", "read", "master", "workers", "checkpoint", "write"}
    assert set(summary["rank_seconds"]) == {"work", "waiting", "messages", "master", "imbalance"}
    assert summary["rank_seconds"]["imbalance"] >= 1 and summary["message_mb"] > 0
    assert summary["lower_bound"] <= summary["objective"] == summary["upper_bound"]
    assert len(table(tmp_path / "a b/é/history.csv")) == summary["iterations"]
    with h5py.File(tmp_path / "a b/é/solution.h5") as stored:
        assert list(stored["solution/flow"]) == flows(tmp_path / "a b/é")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--gapp", "1"], "did you mean --gap?"),
        (["--max-iteration=3"], "did you mean --max-iterations?"),
        (["--gap", "small"], '--gap: found "small", expected a number'),
        (["--groups", "0"], "expected a whole number of 1 or more"),
        (["--checkpoint-every", "3m"], "expected iterations"),
        (["--unreachable", "ignore"], "expected error|drop"),
        (["--gap"], "--gap needs a value"),
        (["extra"], 'found "extra"'),
        (["--out", "/dev/null/x"], "cannot create the folder"),
    ],
)
def test_bad_usage_says_what_is_wrong(words, message):
    assert message in refusal("traffic", *case("parallel"), *words)


def test_help_version_and_unknown_commands():
    assert "did you mean traffic?" in refusal("trafic", ranks=2)
    assert "TRIPS is missing" in refusal("traffic", case("parallel")[0])
    assert "--toll-factor" in walras("traffic", "--help").stdout
    assert "--seed" in walras("generate", "--help").stdout
    assert walras("--help", ranks=2).stdout.count("resume DIR") == 1
    assert walras("--version").stdout.startswith("walras ")
    assert "usage" in walras(expect=2).stderr


@pytest.mark.parametrize("limit", [["--max-iterations", 1], ["--time-limit", 0]])
def test_a_limit_writes_the_best_result_so_far(tmp_path, limit):
    summary = solve("traffic", *TOWN, *limit, "--out", tmp_path, expect=4)
    assert (summary["status"], summary["iterations"]) == ("limit", 1)
    assert solve("verify", tmp_path)["relative_gap"] == pytest.approx(summary["relative_gap"])


def test_progress_is_plain_lines_in_a_log_and_live_on_a_terminal():
    words = ["traffic", *TOWN, "--no-refine", "--max-iterations", 30]
    log = subprocess.run(command(*words), capture_output=True, check=False).stderr
    assert (log.count(b"\n"), log.count(b"\r")) == (31, 0)
    screen, terminal = pty.openpty()
    subprocess.run(command(*words), stdout=subprocess.DEVNULL, stderr=terminal, check=False)
    assert b"\r       30" in os.read(screen, 65536).replace(b"\n", b"")


def test_a_job_file_sets_options_and_the_command_line_wins(tmp_path):
    net, trips = case("parallel")
    (tmp_path / "net").write_text(net.read_text())
    job = tmp_path / "job.ini"
    job.write_text(
        f'[job]\n  network = net\n  trips = "{trips}"\ncommand = "traffic" # a note\n'
        "[options]\ndemand_scale = 0.25 ; one trip\nno-refine = true\nout = result\n",
        encoding="utf-16",
    )
    assert solve("run", job, ranks=2)["objective"] == pytest.approx(1.5)
    assert solve("run", job, "--demand-scale", 1)["objective"] == pytest.approx(9)
    assert flows(tmp_path / "result") == pytest.approx([2, 2], rel=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("command = traffic\n\ngapp = 1\n", "job.ini:3: unknown option gapp; did you mean gap?"),
        ("command = traffic\ngap 1\n", 'job.ini:2: found "gap", expected key = value'),
        ("command = traffic\ngap = 1\ngap = 2\n", "job.ini:3: gap is set twice"),
        ("gap = 1\n", "found no command"),
        ("command = fly\n", 'job.ini:1: found command "fly"'),
    ],
)
def test_a_bad_job_file_names_its_line(tmp_path, text, message):
    (tmp_path / "job.ini").write_text(text)
    assert message in refusal("run", tmp_path / "job.ini")


def test_a_full_disk_leaves_the_earlier_result_whole(tmp_path):
    solve("traffic", *case("parallel"), "--out", tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for size in (1000, 135_000):  # fails in the table; fails in the HDF5 file

        def limit_file_size(size=size):
            resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

        words = ["traffic", *TOWN, "--out", tmp_path]
        assert "cannot write" in refusal(*words, expect=1, preexec_fn=limit_file_size)
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    walras("traffic", *case("cut_off"), "--out", tmp_path, expect=3)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("link_flows.csv", "1,2,2,3\n1,2,2,3", "1,2,3,4\n1,2,2,3", "not conserved at node 1"),
        ("link_flows.csv", "1,2,2,3\n1,2,2,3", "1,2,4,5\n1,2,0,2", "relative_gap"),
        ("link_flows.csv", "1,2,2,3\n1,2,2,3", "1,2,2,1\n1,2,2,3", "csv:2: found cost 1"),
        ("link_flows.csv", "1,2,2,3\n1,2,2,3", "1,2,2,3", "found the end of the file"),
        ("summary.json", '"objective": 9.0', '"objective": 8.0', "found objective 8"),
        ("summary.json", '"lower_bound": 8.9', '"lower_bound": 9.9', "found lower_bound 9.9"),
        ("net", "4\t1\t2", "4\t1\t3", "has changed"),
    ],
)
def test_verify_fails_on_a_tampered_file(tmp_path, file, old, new, message):
    net, trips = case("parallel")
    (tmp_path / "net").write_text(net.read_text())
    solve("traffic", "net", trips, "--out", ".", cwd=tmp_path)
    walras("verify", tmp_path, ranks=2)
    text = (tmp_path / file).read_text()
    assert old in text
    (tmp_path / file).write_text(text.replace(old, new))
    assert message in refusal("verify", tmp_path)


def test_generate_is_seeded_and_made_the_bundled_town(tmp_path):
    walras("generate", "traffic", "--seed", 1, "--out", tmp_path)
    assert [(tmp_path / path.name).read_text() for path in TOWN] == [
        path.read_text() for path in TOWN
    ]
    for nodes in (1, 200):
        walras("generate", "traffic", "--seed", 2, "--nodes", nodes, "--out", tmp_path)
        assert solve("traffic", *(tmp_path / path.name for path in TOWN))["objective"] > 0


@pytest.mark.parametrize("job", sorted((TOP / "configs").glob("*.ini")), ids=lambda job: job.name)
def test_bundled_jobs_solve_and_verify(tmp_path, job):
    assert solve("run", job, "--out", tmp_path, ranks=2)["status"] == "optimal"
    walras("verify", tmp_path)


def test_no_library_is_loaded_from_the_working_folder(tmp_path):
    (tmp_path / "libz.so.1").write_text("not a library")
    assert "walras" in walras("--version", cwd=tmp_path).stdout
