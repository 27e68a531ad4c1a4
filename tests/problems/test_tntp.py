"""The TNTP readers: files as people save them, and files that are wrong."""

import gzip

import pytest
from harness import TOWN, case, refusal, solve, walras


def edited(tmp_path, files, which, edit):
    files = list(files)
    text = edit(files[which].read_text())
    assert text != files[which].read_text()
    files[which] = tmp_path / files[which].name
    files[which].write_bytes(text if isinstance(text, bytes) else text.encode())
    return files


SAVED_FORMS = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "no final newline": str.rstrip,
    "no semicolons": lambda text: text.replace(";", ""),
    "lower case": str.lower,
    "blank lines": lambda text: text.replace("\n", "\n \n"),
    "title": lambda text: "Morning peak, base year\n" + text,
    "code page": lambda text: ("~ Straße\n" + text).encode("cp1252"),
}


@pytest.mark.parametrize("which", [0, 1])
@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_give_the_same_answer(tmp_path, which, form):
    files = edited(tmp_path, case("through_zone"), which, SAVED_FORMS[form])
    assert solve("traffic", *files)["objective"] == 105


@pytest.mark.parametrize(
    ("which", "old", "new", "message"),
    [
        (0, "1\t4\t1\t1\t5", "1\t4\tNaN\t1\t5", 'net.tntp:10: found "NaN", expected a capacity'),
        (
            0,
            "1\t4\t1\t1\t5",
            "1\t4\t-1\t1\t5",
            'net.tntp:10: found negative "-1", expected a capacity',
        ),
        (
            0,
            "1\t4\t1\t1\t5",
            "1\t4\t1\t1\tinf",
            'net.tntp:10: found "inf", expected a free-flow time',
        ),
        (0, "1\t4\t1\t1\t5", "1\t4\t1\t1\t5,500", 'net.tntp:10: found "5,500"'),
        (0, "1\t4\t1\t1\t5", "1\t4\t1\t\t5", "net.tntp:10: found 9 fields, expected 10"),
        (0, "1\t4\t1\t1\t5\t0\t0", "1\t4\t0\t1\t5\t1\t4", "net.tntp:10: found capacity 0"),
        (0, "1\t4\t1\t1\t5", "1\t9\t1\t1\t5", "net.tntp:10: found node 9, out of range"),
        (0, "LINKS> 4", "LINKS> 5", "net.tntp:11: the file ends after 4 links, expected 5"),
        (0, "LINKS> 4", "LINKS> 4000000000", "net.tntp:4: found 4000000000, out of range"),
        (1, "3 : 5;", "3 : nan;", 'trips.tntp:8: found "nan", expected a number of trips'),
        (1, "3 : 5;", "3 : -5;", 'trips.tntp:8: found negative "-5"'),
        (1, "3 : 5;", "7 : 5;", "trips.tntp:8: found zone 7, out of range"),
        (1, "3 : 5;", "3 5;", 'trips.tntp:8: found "5", expected a colon'),
        (1, "Origin 2\n3 : 5;\n", "", "trips.tntp:6: the file ends after 10 trips, expected 15"),
        (1, "Origin 1\n", "", 'trips.tntp:5: found "3", expected "Origin"'),
    ],
)
def test_bad_input_names_file_line_and_cause(tmp_path, which, old, new, message):
    files = edited(tmp_path, case("through_zone"), which, lambda text: text.replace(old, new))
    assert message in refusal("traffic", *files)


@pytest.mark.parametrize("which", [0, 1])
@pytest.mark.parametrize("share", [0, 0.001, 0.3, 0.77, 0.99])
@pytest.mark.parametrize("pack", [str.encode, SAVED_FORMS["gzip"]], ids=["plain", "gzip"])
def test_truncated_files_are_refused(tmp_path, which, share, pack):
    files = edited(tmp_path, TOWN, which, lambda text: pack(text)[: int(share * len(pack(text)))])
    assert f"{files[which]}:" in refusal("traffic", *files)


@pytest.mark.parametrize("ranks", [0, 3])
def test_swapped_and_missing_files_end_every_rank_with_one_message(ranks):
    net, trips = case("parallel")
    assert "swapped" in refusal("traffic", trips, net, ranks=ranks)
    assert "expected a trip table" in refusal("traffic", net, net, ranks=ranks)
    assert "cannot open nowhere" in refusal("traffic", net, "nowhere", ranks=ranks)


def test_a_header_total_below_the_table_is_a_warning(tmp_path):
    files = edited(tmp_path, case("parallel"), 1, lambda text: text.replace("FLOW> 4", "FLOW> 3"))
    assert "the header says 3 trips, but the table has 4" in walras("traffic", *files).stderr


def test_toll_and_distance_factors_come_from_the_header_unless_given(tmp_path):
    """Every link has length 1, and the flows add up to 25."""
    files = edited(tmp_path, case("through_zone"), 0, lambda text: "<DISTANCE FACTOR> 2\n" + text)
    assert solve("traffic", *files)["objective"] == 105 + 2 * 25
    assert solve("traffic", *files, "--distance-factor", 1)["objective"] == 105 + 25
