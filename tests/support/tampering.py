"""Spoils a result in one place at a time, to find what `verify` does not notice."""

import csv
import io
import json
import re
import subprocess
from fnmatch import fnmatchcase

import h5py
import numpy as np
from harness import command, environment, walras

# These tell how the run went, and not what it found.
OF_THE_RUN = {
    "summary.json": {
        *("seconds", "rank_seconds", "divisible_seconds", "message_mb", "ranks", "groups"),
        *("peak_memory_mb", "rank_memory_mb", "version", "format_version", "method", "stop_reason"),
        *("iterations", "rounds", "newton_steps", "scalapack_steps", "centre_steps", "nodes"),
        *("kelley_steps", "cause"),
    },
    "history.csv": {"cuts", "rounds", "newton_steps", "centre_steps", "seconds"},
}
NUMBER = re.compile(r"-?\d+(\.\d*)?(e[-+]?\d+)?")


def other(value):
    """A whole number goes up by 1 or more, and any other by a hundredth, unless it is noise."""
    if value is None:
        return 1.5
    if isinstance(value, bool):
        return not value
    if isinstance(value, str):
        return value + "x"
    if isinstance(value, int):
        return value + 1 + abs(value) // 100
    return value * 1.01 if abs(value) > 1e-9 else 0.5


def other_cell(text):
    if not NUMBER.fullmatch(text):
        return text + "1"
    return str(other(int(text) if text.lstrip("-").isdigit() else float(text)))


def size(text):
    return abs(float(text)) if NUMBER.fullmatch(text) else 0


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def table_changes(path):
    """Each column changes in its largest cell; in the history, in its last."""
    with open(path, newline="") as file:
        header, *rows = csv.reader(file)
    if not rows:
        yield "added row", as_csv([header, ["1"] * len(header)])
        return
    yield "dropped row", as_csv([header, *rows[:-1]])
    yield "added row", as_csv([header, *rows, rows[-1]])
    for column, title in enumerate(header):
        row = rows[-1] if path.name == "history.csv" else max(rows, key=lambda r: size(r[column]))
        kept, row[column] = row[column], other_cell(row[column])
        yield title, as_csv([header, *rows])
        row[column] = kept


def leaves(tree, name=""):
    """(name, holder, key) of each value. Of a list, only the last entry is followed."""
    for key in tree if isinstance(tree, dict) else range(len(tree))[-1:]:
        full = f"{name}.{key}".lstrip(".") if isinstance(tree, dict) else name
        if isinstance(tree[key], dict | list):
            yield from leaves(tree[key], full)
        else:
            yield full, tree, key


def json_changes(path):
    tree = json.loads(path.read_text())
    for name, holder, key in leaves(tree):
        kept, holder[key] = holder[key], other(holder[key])
        yield name, json.dumps(tree)
        holder[key] = kept


def text_changes(path):
    text = path.read_text()
    yield "dropped row", "".join(text.rstrip().splitlines(keepends=True)[:-1])
    numbers = list(NUMBER.finditer(text))
    for name, found in zip(
        ["first number", "last number"], numbers[:1] + numbers[-1:], strict=False
    ):
        yield name, f"{text[: found.start()]}{float(found[0]) + 1:.17g}{text[found.end() :]}"


def matrix_changes(path):
    with h5py.File(path) as file:
        names = [f"{group}/{name}" for group in file for name in file[group]]
    for name in names:
        image = io.BytesIO(path.read_bytes())
        with h5py.File(image, "r+") as file:
            values = file[name][...]
            place = np.nan_to_num(abs(values), posinf=0).argmax()
            values.flat[place] = other(values.flat[place].item())
            file[name][...] = values
        yield name, image.getvalue()


CHANGES = {
    ".csv": table_changes,
    ".json": json_changes,
    ".geojson": json_changes,
    ".txt": text_changes,
    ".omx": matrix_changes,
}


def unnoticed(folder, *words, only="*", skip=()):
    """The changes after which `walras verify FOLDER WORDS` still passes, such as
    "prices.csv: price", "prices.csv: dropped row", "prices.csv: missing" and "summary.json: gap".
    `only` and `skip` are patterns for those names. The folder must verify, and is left as it was.
    """
    walras("verify", folder, *words)
    passed = []
    for path in sorted(p for p in folder.rglob("*") if p.suffix in CHANGES):
        original = path.read_bytes()
        for change, content in [("missing", None), *CHANGES[path.suffix](path)]:
            name = f"{path.relative_to(folder)}: {change}"
            if change.split(".")[0] in OF_THE_RUN.get(path.name, ()):
                continue
            if not fnmatchcase(name, only) or any(fnmatchcase(name, p) for p in skip):
                continue
            path.unlink()
            if content is not None:
                path.write_bytes(content.encode() if isinstance(content, str) else content)
            done = subprocess.run(
                command("verify", folder, *words),
                env=environment(),
                capture_output=True,
                timeout=300,
            )
            path.write_bytes(original)
            assert done.returncode in (0, 2), (name, done.stderr)
            passed += [name] * (done.returncode == 0)
    return passed
