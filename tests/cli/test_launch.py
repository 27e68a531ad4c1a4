"""Commands under a launcher: which are ranks, and which have only inherited its variables."""

import json
import shlex
import shutil
import subprocess
import sys

import pytest
from harness import DATA, PROGRAM, TOP, case, environment, slow

pytestmark = slow

RUN = [PROGRAM, "traffic", *map(str, case("parallel")), "--quiet"]
LINE = shlex.join(RUN)
RANK = "$OMPI_COMM_WORLD_RANK"
PYTHON = f"""import ctypes, json, os, subprocess
rank, run = os.environ["OMPI_COMM_WORLD_RANK"], {RUN}
"""


def launch(folder, *words, **variables):
    done = subprocess.run(
        ["mpirun", "--oversubscribe", "--timeout", "60", "-np", "2", *words],
        env=environment(ranks=2) | variables,
        cwd=folder,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return done


def ranks(folder):
    """For each result in the folder, how many ranks solved it."""
    found = folder.glob("**/summary.json")
    return {str(f.parent.relative_to(folder)): json.loads(f.read_text())["ranks"] for f in found}


WRAPPERS = {
    "programs": ["timeout", "60", "prlimit", "--core=0", *RUN, "--out", "all"],
    "python": [sys.executable, "-c", f"{PYTHON}subprocess.check_output([*run, '--out', 'all'])"],
    "late rank": ["sh", "-c", f"sleep 0.{RANK}; {LINE} --out all; true"],
    "exec on one": ["sh", "-c", f"[ {RANK} = 0 ] || exec {LINE} --out all; {LINE} --out all; true"],
    "no words on one": ["sh", "-c", f"[ {RANK} = 0 ] && exec {LINE} --out all; exec '{PROGRAM}'"],
}


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_a_command_that_all_ranks_give_through_a_wrapper_is_a_launch(tmp_path, wrapper):
    launch(tmp_path, *WRAPPERS[wrapper])
    assert ranks(tmp_path) == {"all": 2}


def test_a_pipeline_is_a_launch_and_later_commands_run_alone(tmp_path):
    done = launch(tmp_path, "sh", "-c", f"{LINE} --json | cat; exec {LINE} --out {RANK}")
    assert json.JSONDecoder().raw_decode(done.stdout[done.stdout.index("{") :])[0]["ranks"] == 2
    assert ranks(tmp_path) == {"0": 1, "1": 1}


@pytest.mark.parametrize("start", ["", "exec"])
@pytest.mark.parametrize("words", [f"{LINE} --out ../{RANK}", f"{LINE} --out ."], ids=["out", "cd"])
def test_ranks_with_commands_of_their_own_each_solve_theirs(tmp_path, start, words):
    folder = RANK if words.endswith(".") else "both"
    launch(tmp_path, "sh", "-c", f"mkdir -p {folder}; cd {folder}; {start} {words}; true")
    assert ranks(tmp_path) == {"0": 1, "1": 1}


def test_a_script_that_reads_the_answer_gets_it_on_every_rank(tmp_path):
    script = "print(json.loads(subprocess.check_output([*run, '--json']))['objective'])"
    done = launch(tmp_path, sys.executable, "-c", PYTHON + script)
    assert list(map(float, done.stdout.split())) == pytest.approx([9, 9])


def test_a_script_that_has_started_mpi_may_run_a_command_on_one_rank(tmp_path):
    script = """mpi = ctypes.CDLL(os.environ["LIBRARY"], ctypes.RTLD_GLOBAL)
mpi.MPI_Init(None, None)
if rank == "1":
    subprocess.check_call([*run, "--out", rank])
mpi.MPI_Finalize()"""
    linked = subprocess.check_output(["ldd", PROGRAM], text=True).split()
    library = next(word for word in linked if "/libmpi.so" in word)
    done = launch(tmp_path, sys.executable, "-c", PYTHON + script, LIBRARY=library)
    assert ranks(tmp_path) == {"1": 1}
    assert "runs alone" not in done.stderr


def test_a_modelling_tool_on_one_rank_gets_each_of_its_models_solved(tmp_path):
    for stub in "ab":
        shutil.copy(DATA / "cases/two_blocks.nl", tmp_path / f"{stub}.nl")
    script = "for stub in 'ab' * int(rank): subprocess.check_call([run[0], stub, '-AMPL'])"
    (tmp_path / "tool.py").write_text(PYTHON + script)
    done = launch(tmp_path, sys.executable, "tool.py")
    assert ["optimal" in (tmp_path / f"{stub}.sol").read_text() for stub in "ab"] == [True, True]
    assert "runs alone" not in done.stderr


def test_a_coupled_program_may_have_a_launcher_of_its_own(tmp_path):
    (tmp_path / "answer").write_text('{"cost": 7, "quantities": {"coal": 1}}\n')
    (tmp_path / "job.ini").write_text(
        "[market]\ngoods = coal\nlimit = coal <= 2\n[block mine]\n"
        """program = mpirun -np 1 sh -c 'cp answer "$1"' {input} {output}\n"""
    )
    done = launch(tmp_path, PROGRAM, "couple", "job.ini", "--json", "--quiet")
    assert json.loads(done.stdout)["objective"] == pytest.approx(7)


def test_a_command_that_no_other_rank_gives_runs_alone_and_says_so_once(tmp_path):
    script = f"if [ {RANK} = 1 ]; then {LINE} --out first; {LINE} --out second; fi; true"
    assert launch(tmp_path, "sh", "-c", script).stderr.count("runs alone; set WALRAS_MPI") == 1
    assert ranks(tmp_path) == {"first": 1, "second": 1}


def test_walras_mpi_overrules_what_is_found(tmp_path):
    script = f"answer=$({LINE} --json); echo $answer"
    assert json.loads(launch(tmp_path, "sh", "-c", script, WALRAS_MPI="yes").stdout)["ranks"] == 2
    assert launch(tmp_path, PROGRAM, "--version", WALRAS_MPI="no").stdout.count("walras") == 2


def test_the_pbs_script_submits_itself_again_whatever_code_the_launcher_reports(tmp_path):
    """Stand-ins for PBS give the job no time, so that it stops at its first checkpoint."""
    tools = {
        "qstat": "echo '    Resource_List.walltime = 00:00:00'",
        "qsub": 'echo "$@" > submitted',
        "mpirun": 'while [ "$1" = -x ]; do shift 2; done; "$@"; exit 137',
    }
    variables = environment() | {"PBS_O_WORKDIR": str(tmp_path), "PBS_JOBID": "1"}
    for name, text in tools.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{text}\n")
        (tmp_path / name).chmod(0o755)
    variables |= {"PATH": f"{tmp_path}:{variables['PATH']}", "WALRAS": PROGRAM}
    variables |= {"JOB": str(TOP / "configs/town.ini"), "OUT": "out", "SCRIPT": "pbs.sh"}
    done = subprocess.run(["bash", TOP / "jobs/pbs.sh"], env=variables, capture_output=True)
    assert done.returncode == 75, done.stderr
    assert "OUT=out" in (tmp_path / "submitted").read_text()
