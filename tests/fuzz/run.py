"""Fuzzes each parser under the sanitizers. Needs Clang's libFuzzer; findings stay in --out."""

import argparse
import concurrent.futures
import os
import re
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
sys.path += [str(TOP / "tests/support"), str(TOP / "bench")]
from samples import SAMPLES, write  # noqa: E402

BUILD = TOP / "build/fuzz"
TARGETS = """tntp/a.net tntp/a.trips tntp/a.nodes gmns/link.csv gmns/node.csv gmns/movement.csv
gmns/demand.csv gmns/job.ini planar/a.txt oboe/a.txt mnetgen/a.arc cutstock/a.txt gap/a.txt
orlib/a.txt tsplib/a.tsp points/a.csv libsvm/a.txt mps/a.mps mps/a.dec lp/a.lp smps/a.tim smps/a.sto
solve/a.lp solve/a.csv nl/a.nl
climate/regions.csv couple/job.ini library/param.txt stored/checkpoint.h5""".split()  # noqa: SIM905
OTHERS = {
    "library": {"param.txt": "Tolerance D 1e-6\nBall I 1\nOptimizationType S Max\n"},
    "stored": {"checkpoint.h5": (TOP / "tests/data/format-1/flow/checkpoint.h5").read_bytes()},
}
STUDY = "[class a]\npce = 2\nbanned = b\n[scheme b]\nclose = 1>2\ntoll c = *2\n"
MORE_SEEDS = {"gmns/job.ini": SAMPLES["gmns"]["job.ini"] + STUDY}
MORE_SEEDS["smps/a.sto"] = SAMPLES["smps scenarios"]["a.sto"]


def build():
    settings = ["-DCMAKE_C_COMPILER=clang", "-DWALRAS_SANITIZE=ON", "-DWALRAS_FUZZ=ON"]
    settings += ["-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O1 -DNDEBUG -w"]
    subprocess.run(["cmake", "-S", TOP, "-B", BUILD, *settings], check=True)
    subprocess.run(["cmake", "--build", BUILD, "-j", "2", "-t", "fuzz_inputs"], check=True)


def fuzz(target, out, seconds):
    sample, name = target.split("/")
    files, folder = (SAMPLES | OTHERS)[sample], out / sample / name
    write(folder, files)
    write(folder / "corpus", {"seed": files[name], "more": MORE_SEEDS.get(target, "")})
    limits = [f"-max_total_time={seconds}", "-timeout=60", "-malloc_limit_mb=1000"]
    with open(folder / "log", "w") as log:
        variables = os.environ | {"FUZZ_FILE": name, "OPENBLAS_NUM_THREADS": "1"}
        variables["LSAN_OPTIONS"] = f"suppressions={TOP}/tests/support/leaks.txt"
        words = [BUILD / "fuzz_inputs", *limits, "-print_final_stats=1", "corpus"]
        code = subprocess.call(words, cwd=folder, env=variables, stdout=log, stderr=log)
    runs = re.findall(r"executed_units: (\d+)", (folder / "log").read_text(errors="replace"))
    print(target, *runs, "inputs,", f"a finding in {folder}" if code else "no finding", flush=True)
    return code


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=TARGETS, help="SAMPLE/FILE; all by default")
    parser.add_argument("--seconds", type=int, default=600, help="for each")
    parser.add_argument("--at-once", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=BUILD / "runs")
    given = parser.parse_args()
    build()
    with concurrent.futures.ThreadPoolExecutor(given.at_once) as pool:
        codes = list(pool.map(lambda t: fuzz(t, given.out.resolve(), given.seconds), given.targets))
    sys.exit(any(codes))
