"""Small files that claim to be huge, and what the fuzzer has found."""

import pytest
from harness import DATA, refusal, slow, solve, table, walras, with_little_memory
from programs import write_wide_tree
from samples import SAMPLES, write

BILLION = 10**9


@pytest.mark.parametrize(
    ("reader", "file", "old", "new", "message"),
    [
        ("tntp", "a.net", "LINKS> 3", f"LINKS> {BILLION}", "a.net:4: found 1000000000, out of"),
        ("tntp", "a.net", "LINKS> 3", "LINKS> 400000000", "ends after 3 links"),
        ("tntp", "a.trips", "ZONES> 2", f"ZONES> {BILLION}", "a.trips:1: found 1000000000, out"),
        ("planar", "a.txt", "3\n3", f"{BILLION}\n3", "a.txt:1: found 1000000000, out of"),
        ("planar", "a.txt", "3\n3", "3\n90000000", "a.txt:7: found the end"),
        ("oboe", "a.txt", "3 2 12", f"{10 * BILLION} 2 12", "found 10000000000, out of"),
        ("mnetgen", "a.nod", "1 3 3", "1 3 90000000", "too short for the 90000000 arcs"),
        ("mnetgen", "a.nod", "1 3 3", "90000000 3 3", "too short"),
        ("nl", "a.nl", "O0 0\n", "O0 0\no54\n200000000\n", "a.nl:18: not a sound .nl file: bad"),
        ("cutstock", "a.txt", "2\n60", "90000000\n60", "is it truncated?"),
        ("gap", "a.txt", "2 3", "10000 20000", "is it truncated?"),
        ("orlib", "a.txt", "4 4 1", "15000 90000000 1", "too short for 90000000 edges"),
        ("orlib", "a.txt", "4 4 1", f"{BILLION} 4 1", "expected the number of nodes from 1 to"),
        ("tsplib", "a.tsp", "SION: 4", "SION: 9000000", "too short for 9000000 places"),
        ("libsvm", "a.txt", "2:2", f"{10 * BILLION}:2", "a.txt:3: found 10000000000, out of"),
        ("mps", "a.dec", "\n2\n", f"\n{10 * BILLION}\n", "a.dec:2: found 10000000000, out of"),
        ("couple", "job.ini", "1..1", f"1..{BILLION}", "job.ini:3"),
    ],
)
def test_a_huge_count_is_refused_before_memory_is_spent(tmp_path, reader, file, old, new, message):
    files = SAMPLES[reader]
    assert old in files[file]
    job = write(tmp_path, files | {file: files[file].replace(old, new, 1)})
    assert message in refusal("run", job, preexec_fn=with_little_memory)


def test_declared_nodes_that_never_appear_cost_nothing(tmp_path):
    files = SAMPLES["tntp"]
    claim = files["a.net"].replace("NODES> 3", f"NODES> {BILLION}")
    walras("run", write(tmp_path, files | {"a.net": claim}), preexec_fn=with_little_memory)


def test_nodes_that_mnetgen_only_counts_cost_nothing(tmp_path):
    files = SAMPLES["mnetgen"]
    claim = files | {"a.nod": files["a.nod"].replace("1 3 3", "1 90000000 3")}
    summary = solve("run", write(tmp_path, claim), preexec_fn=with_little_memory)
    assert summary["objective"] == solve("run", write(tmp_path, files))["objective"]


@pytest.mark.parametrize(("cost", "ranks"), [("linear", 0), ("linear", 2), ("kleinrock", 0)])
def test_a_flow_s_nodes_may_have_any_numbers(tmp_path, cost, ranks):
    def files(a, b, c, demand=8):
        (tmp_path / "links").write_text(f"{a} {c} 5 1\n{a} {b} 9 1\n{b} {c} 9 1\n")
        (tmp_path / "pairs").write_text(f"{a} {c} {demand}\n")
        return ["flow", tmp_path / "links", tmp_path / "pairs", "--cost", cost]

    numbers = {"1": "7", "2": "900000", "3": "2147483647"}
    little = {"preexec_fn": with_little_memory}
    solve(*files(*numbers), "--out", tmp_path / "low")
    words = [*files(*numbers.values()), "--out", tmp_path / "high"]
    solve(*words, "--max-iterations", 1, expect=4, **little)
    solve("resume", tmp_path / "high", "--max-iterations", 99, ranks=ranks)
    walras("verify", tmp_path / "high", **little)
    for name in ("link_flows.csv", "paths.csv"):
        assert table(tmp_path / "high" / name) == [
            row | {end: numbers[row[end]] for end in ("from", "to")}
            for row in table(tmp_path / "low" / name)
        ]
    assert "7->2147483647" in refusal(*files(*numbers.values(), demand=15), expect=3, **little)


def test_a_tree_beyond_all_counting_is_refused(tmp_path):
    core = write_wide_tree(tmp_path, 70)
    assert "has 1e+70 scenarios" in refusal("stochastic", core, preexec_fn=with_little_memory)


def test_a_formula_that_is_nested_too_deeply_is_refused(tmp_path):
    files = SAMPLES["nl"]
    head, tail = files["a.nl"].split("\nO0 0\n")
    deep = head + "\nO0 0\n" + "o16\n" * 10**6 + tail
    assert "nested" in refusal("run", write(tmp_path, files | {"a.nl": deep}))


@slow
def test_a_formula_as_deep_as_the_stated_limit_is_solved(tmp_path):
    """The nearest point to (2, 3) with x + y <= 1 is (0, 1), and the negations cancel."""
    files = SAMPLES["nl"]
    deep = files["a.nl"].replace("\nO0 0\n", "\nO0 0\n" + "o16\n" * 40_000)
    assert solve("run", write(tmp_path, files | {"a.nl": deep}))["objective"] == pytest.approx(8)


@pytest.mark.parametrize("finding", sorted(DATA.glob("fuzz/*/*")), ids=lambda path: path.name)
def test_an_input_that_once_crashed_a_reader_is_refused(tmp_path, finding):
    """The folder names the sample, and the file's name ends in the one that it replaces."""
    replaced = {finding.name.split("-", 1)[1]: finding.read_bytes()}
    job = write(tmp_path, SAMPLES[finding.parent.name] | replaced)
    assert "walras: " in walras("run", job, expect=2).stderr


def test_a_checkpoint_whose_index_claims_gigabytes_is_refused(tmp_path):
    """In HDF5's index, which has no checksum, a chunk's size follows a header of 24 bytes."""
    content = bytearray((DATA / "format-1/flow/checkpoint.h5").read_bytes())
    size = content.index(b"TREE") + 24
    content[size : size + 4] = (4 * BILLION).to_bytes(4, "little")
    (tmp_path / "checkpoint.h5").write_bytes(content)
    assert "is damaged" in walras("resume", tmp_path, expect=2).stderr


@pytest.mark.parametrize("command", ["pmedian", "tour"])
def test_a_graph_of_islands_is_refused_before_its_distances_are_stored(tmp_path, command):
    (tmp_path / "graph").write_text("15000 1 2\n1 2 3\n")
    message = refusal(command, tmp_path / "graph", expect=3, preexec_fn=with_little_memory)
    assert "14999 parts" in message
