"""A fault campaign: kills ranks, fills the disk and damages checkpoints in every family, runs the
same command again, and compares the result with that of an undisturbed run. Prints a table."""

import argparse
import collections
import contextlib
import json
import os
import random
import resource
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import timing

PATIENCE = 120  # seconds; a run that takes longer hangs
CONFIGS = timing.TOP / "configs"


# A job file of the bundled ones, or a kind to generate; and options that fix the result's bits.
FAMILIES = {
    "traffic": "study.ini --groups 3",
    "flow": "mesh.ini --newton lapack",
    "cutstock": "cutstock --groups 1",
    "gap": "agency.ini --groups 2",
    "pmedian": "villages.ini --groups 2",
    "tour": "tour --groups 1",
    "svm": "svm --groups 3",
    "stochastic": "expansion.ini",
    "stochastic-dual": "expansion.ini --method dual --gap 1e-3",
    "solve": "energy.ini",
    "solve-benders": "energy.ini --method benders",
    "blocks": "factories.ini",
    "convex": "markal.ini",
    "climate": "rice.ini",
    "couple": "regions.ini",
}


def job(program: Path, family: str, folder: Path) -> list[object]:
    source, *options = FAMILIES[family].split()
    if source.endswith(".ini"):
        return ["run", CONFIGS / source, *options]
    words = [str(program), "generate", source, "--out", str(folder / "input")]
    return [source, subprocess.check_output(words, text=True).splitlines()[0], *options]


def result(out: Path) -> dict[str, object]:
    """The tables and bounds, without what holds seconds."""
    timed = ("history.csv", "schemes.csv")
    tables = [*out.glob("*.csv"), *out.glob("model.txt")]
    summary = json.loads((out / "summary.json").read_text())
    figures = {key: summary[key] for key in ("status", "objective", "lower_bound", "iterations")}
    return figures | {path.name: path.read_bytes() for path in tables if path.name not in timed}


def children(pid: int) -> list[int]:
    with contextlib.suppress(OSError):
        tasks = Path(f"/proc/{pid}/task").iterdir()
        return [int(word) for task in tasks for word in (task / "children").read_text().split()]
    return []


@dataclass
class Trial:
    program: Path
    words: Sequence[object]
    out: Path
    draw: random.Random

    def start(self, ranks: int, file_size: int = resource.RLIM_INFINITY) -> subprocess.Popen[str]:
        launcher = ["mpirun", "--oversubscribe", "-np", ranks] if ranks > 1 else []
        words = [*launcher, self.program, *self.words, "--checkpoint-every", 1, "--quiet"]
        leaks = {"ASAN_OPTIONS": "detect_leaks=0"} if launcher else {}
        return subprocess.Popen(
            [*map(str, words), "--out", str(self.out)],
            env=os.environ | timing.SIDE_BY_SIDE | leaks,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (file_size, file_size)),
        )

    def finish(self, ranks: int = 1) -> str:
        run = self.start(ranks)
        messages = run.communicate(timeout=PATIENCE)[1]
        if run.returncode:
            raise RuntimeError(f"{self.words} ended with {run.returncode}: {messages}")
        return messages

    def wait_for(self, run: subprocess.Popen[str], name: str) -> None:
        while run.poll() is None and not (self.out / name).exists():
            time.sleep(0.0001)

    def kill(self, seconds: float) -> str | None:
        """Returns when the kill came, or None if the run was over by then."""
        ranks = self.draw.randint(1, 3)
        (self.out / ".lock").unlink(missing_ok=True)
        (self.out / "checkpoint.incomplete.h5").unlink(missing_ok=True)
        run = self.start(ranks)
        self.wait_for(run, ".lock")
        time.sleep(self.draw.uniform(0, seconds))
        if self.draw.random() < 0.5:
            self.wait_for(run, "checkpoint.incomplete.h5")
        victims = children(run.pid) if ranks > 1 else [run.pid]
        saving = (self.out / "checkpoint.incomplete.h5").exists()
        alive = victims and run.poll() is None and (self.out / ".lock").exists()
        if alive:
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.draw.choice(victims), signal.SIGKILL)
        run.communicate(timeout=PATIENCE)
        if not alive or not run.returncode:
            return None
        return "kills in a checkpoint" if saving else "other kills"

    def damage(self, whole: Path, kind: str) -> None:
        """Takes the last checkpoints of a whole run, as if that had died before its result."""
        self.out.mkdir()
        subprocess.run(["cp", "-r", *whole.glob("checkpoint*"), *whole.glob("answers"), self.out])
        data = bytearray((self.out / "checkpoint.h5").read_bytes())
        place = self.draw.randrange(len(data))
        data[place] ^= 1 << self.draw.randrange(8)
        (self.out / "checkpoint.h5").write_bytes(data[:place] if kind == "truncated" else data)

    def fill_disk(self, whole: Path) -> None:
        """A limit on the size of files stands in for that."""
        run = self.start(1, (whole / "checkpoint.h5").stat().st_size * 9 // 10)
        messages = run.communicate(timeout=PATIENCE)[1]
        if run.returncode != 1 or "cannot write" not in messages:
            raise RuntimeError(f"{self.words} on a full disk: {run.returncode}, {messages}")


def campaign(
    program: Path, words: Sequence[object], folder: Path, kills: int, seed: int
) -> collections.Counter[str]:
    draw, whole = random.Random(seed), folder / "whole"
    counts: collections.Counter[str] = collections.Counter()
    Trial(program, words, whole, draw).finish()
    seconds = json.loads((whole / "summary.json").read_text())["seconds"]["total"]

    def compare(trial: Trial, ranks: int = 1) -> None:
        trial.finish(ranks)
        counts["different results"] += result(trial.out) != result(whole)

    for kind in ("truncated", "bit-flipped", "full disk"):
        trial = Trial(program, words, folder / kind, draw)
        if kind == "full disk":
            trial.fill_disk(whole)
        else:
            trial.damage(whole, kind)
        compare(trial)
        counts[kind] += 1
    for number in range(10 * kills):
        trial = Trial(program, words, folder / str(number), draw)
        counts.update(filter(None, (trial.kill(seconds / 2), trial.kill(seconds / 2))))
        compare(trial, draw.randint(1, 2))
        if counts["kills in a checkpoint"] + counts["other kills"] >= kills:
            break
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=16, help="in each family")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", choices=FAMILIES)
    arguments = parser.parse_args()
    program = timing.PROGRAM
    columns = ["kills in a checkpoint", "other kills", "truncated", "bit-flipped", "full disk"]
    columns.append("different results")
    timing.print_header("Family", *(title.capitalize() for title in columns))
    for family in [arguments.only] if arguments.only else FAMILIES:
        with tempfile.TemporaryDirectory() as folder:
            words = job(program, family, Path(folder))
            counts = campaign(program, words, Path(folder), arguments.kills, arguments.seed)
            timing.print_row(family, *(counts[title] for title in columns))


if __name__ == "__main__":
    main()
