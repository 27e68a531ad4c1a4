"""Small runs of every family and master, reduced to digests of all that they write.

    python tests/support/recorded.py

records them in tests/data/recorded.json. Do that only for a change that is meant to alter results.
"""

import csv
import hashlib
import json
import platform
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[2] / "bench"))

import h5py
from harness import DATA, TOP, walras
from scaled_programs import run

FILE = DATA / "recorded.json"
RANKS = [0, 3]
TOWN = "traffic @town/town_net.tntp @town/town_trips.tntp --groups 4"
BRIEF = "--max-iterations 25"
# A word with @ is a bundled file, one with % a file of the tests, and `generate` makes an input.
RUNS = {
    "traffic": TOWN,
    "traffic-plain": f"{TOWN} --no-refine {BRIEF}",
    "traffic-kelley": f"{TOWN} --master kelley {BRIEF}",
    "traffic-frank-wolfe": f"{TOWN} --master frank-wolfe {BRIEF}",
    "traffic-study": "run @study.ini --groups 3",
    "flow": "run @mesh.ini --newton lapack",
    "flow-few-groups": f"run @mesh.ini --groups 3 {BRIEF}",
    "flow-kleinrock": "run @mesh.ini --newton lapack --cost kleinrock --groups 3",
    "cutstock": "generate cutstock --groups 1",
    "gap": "run @agency.ini --groups 2 --effort 0.02",
    "pmedian": "run @villages.ini --groups 2",
    "tour": "generate tour --groups 1",
    "svm": "generate svm --groups 3",
    "benders": "run @expansion.ini",
    "benders-nested": "stochastic %cases/smps-large-costs/m.cor",
    "benders-integer": "stochastic %cases/smps-large-coefficients/m.cor",
    "scenario-dual": "run @expansion.ini --method dual --gap 1e-3",
    "scenario-saddle": "stochastic %cases/smps-saddle-decisions/m.cor --method saddle --groups 2",
    "blocks": "run @factories.ini",
    "blocks-scaled": "blocks %cases/blocks-mixed-scales/m.lp",
    "convex": "run @markal.ini",
    "convex-blocks": "convex %cases/two_blocks.nl",
    "convex-saddle": "run @markal.ini --method saddle --gap 1e-2 --groups 2",
    "climate": "run @rice.ini --groups 3",
    "couple": "run @regions.ini",
}
RUNS |= {
    f"{name}-{master}": f"{RUNS[name].removesuffix(BRIEF)} --master {master} {BRIEF}"
    for name in ["flow-few-groups", "pmedian", "svm", "blocks"]
    for master in ["kelley", "bundle", "subgradient"]
}
# These stop early, so that their checkpoints' keys and values are recorded, and are then resumed.
RESUMED = ["traffic", "flow", "svm", "benders", "blocks", "convex", "climate", "couple"]

OF_THE_CLOCK = ("seconds", "memory", "message_mb", "ranks", "history", "cache")


def machine():
    """The last bits depend on the processor's instructions and on the libraries."""
    flags = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if "flags" in line)
    vectors = [word for word in flags.split() if word.startswith(("avx", "fma"))]
    return digest([vectors, platform.libc_ver()])


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:12]


def is_timeless(name):
    return not any(word in name for word in OF_THE_CLOCK)


def arrays(path, group):
    with h5py.File(path) as file:
        names = sorted(filter(is_timeless, file.get(group, [])))
        return [(name, file[group][name][...].tobytes()) for name in names]


def digests(out):
    summary = json.loads(
        (out / "summary.json").read_text(),
        object_pairs_hook=lambda items: [item for item in items if is_timeless(item[0])],
    )
    found = {"summary": summary}
    with open(out / "history.csv", newline="") as file:
        found["history"] = [row[:-1] for row in csv.reader(file)]
    if (out / "solution.h5").exists():
        found["solution"] = arrays(out / "solution.h5", "solution")
    return {name: digest(value) for name, value in found.items()}


def words_of(name, folder):
    words = RUNS[name].split()
    if words[0] == "generate":
        made = walras("generate", words[1], "--out", folder / "input").stdout.splitlines()[0]
        words[:2] = words[1], made
    places = {"@": TOP / "configs", "%": DATA}
    return [places[word[0]] / word[1:] if word[0] in places else word for word in words]


def finish(*words, ranks):
    done = run(*words, "--quiet", ranks=ranks)
    assert done.returncode in (0, 4), done.stderr


def observe(name, ranks, folder):
    words = words_of(name, folder)
    finish(*words, "--out", folder / "out", ranks=ranks)
    found = digests(folder / "out")
    if name in RESUMED and not ranks:
        finish(*words, "--max-iterations", 2, "--out", folder / "cut", ranks=ranks)
        found["checkpoint"] = digest(arrays(folder / "cut/checkpoint.h5", "master"))
        finish("resume", folder / "cut", "--max-iterations", 100000, ranks=ranks)
        found["resumed"] = digest(digests(folder / "cut"))
    return found


def record():
    runs = {}
    for name, ranks in ((name, ranks) for name in RUNS for ranks in RANKS):
        with tempfile.TemporaryDirectory() as folder:
            runs[f"{name} on {max(ranks, 1)}"] = observe(name, ranks, Path(folder))
    lines = [f"{json.dumps(name)}: {json.dumps(found)}" for name, found in runs.items()]
    FILE.write_text(f'{{"machine": "{machine()}",\n' + ",\n".join(lines) + "}\n")


if __name__ == "__main__":
    record()
