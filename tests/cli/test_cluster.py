"""The job scripts under a real Slurm, and runs across hosts."""

import json
import os
import shlex
import shutil
import signal

import faults
import pytest
from cluster import hosts, slurm, wait_until
from harness import PROGRAM, TOP, TOWN, case, environment, flows, slow, solve
from programs import write_wide_tree

pytestmark = slow

# Plain cuts take seconds, so each start is still under way when it is signalled.
LONG_RUN = ["traffic", *TOWN, "--no-refine", "--demand-scale", 4, "--gap", 7e-4, "--groups", 2]
SHORT_RUN = ["traffic", *case("parallel"), "--quiet"]
SCRIPT = TOP / "jobs/slurm.sh"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with slurm(tmp_path_factory.mktemp("slurm")) as started:
        yield started


@pytest.fixture(scope="module")
def uninterrupted(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole")
    solve(*LONG_RUN, "--out", out)
    return faults.result(out)


def await_requeue(cluster, number, restarts):
    def is_requeued():
        job = cluster.job(number)
        assert job["JobState"] != "FAILED"
        return (job["JobState"], job["Restarts"]) == ("PENDING", str(restarts))

    wait_until(is_requeued)


def start_again(cluster, number, restarts):
    """Slurm would hold a requeued job back for two minutes. It needs the second to have passed."""
    await_requeue(cluster, number, restarts)
    cluster.run("scontrol", "update", f"job={number}", "StartTime=now+2")


def program(folder, text):
    (folder / "program").write_text(f"#!/bin/sh\n{text}\n")
    (folder / "program").chmod(0o755)
    return str(folder / "program")


def ranks_of(out):
    return json.loads((out / "summary.json").read_text())["ranks"]


def ending(cluster, number):
    wait_until(lambda: cluster.job(number)["JobState"] in ("COMPLETED", "FAILED"))
    return cluster.job(number)


@pytest.mark.parametrize("launcher", ["mpirun", "srun --mpi=pmix"])
def test_a_job_that_is_requeued_twice_gives_the_same_bits(
    cluster, uninterrupted, tmp_path, launcher
):
    log, out = tmp_path / "log", tmp_path / "a result"
    words = ["--ntasks", 2, "--output", log, SCRIPT, *LONG_RUN, "--out", out]
    number = cluster.submit(*words, WALRAS_LAUNCHER=launcher)
    for start in (1, 2):
        wait_until(lambda n=start: log.exists() and log.read_text().count("iteration  ") == n)
        cluster.run("scancel", "--batch", "--signal", "USR1", number)
        start_again(cluster, number, start)
    job = ending(cluster, number)
    assert (job["ExitCode"], job["Restarts"]) == ("0:0", "2"), log.read_text()
    assert log.read_text().count("continuing the unfinished run") == 2
    assert faults.result(out) == uninterrupted


def test_a_job_that_saves_no_progress_is_not_requeued_for_ever(cluster, tmp_path):
    words = ["--output", tmp_path / "log", SCRIPT, "--out", tmp_path]
    variables = {"WALRAS": program(tmp_path, "exit 75"), "WALRAS_IDLE_STARTS": "1"}
    number = cluster.submit(*words, WALRAS_LAUNCHER="env", **variables)
    start_again(cluster, number, 1)
    assert ending(cluster, number)["ExitCode"] == "75:0"
    assert "saved no progress" in (tmp_path / "log").read_text()


def start_a_long_pass(cluster, folder):
    """Returns the job, and the process of its rank 0."""
    walras = program(folder, f'echo $$ > "{folder}/rank$SLURM_PROCID"; exec "{PROGRAM}" "$@"')
    words = ["stochastic", write_wide_tree(folder, 100), "--sample", 10**7, "--out", folder]
    number = cluster.submit(
        "--ntasks", 2, "--output", folder / "log", SCRIPT, *words, WALRAS=walras
    )
    wait_until((folder / ".lock").exists)
    return number, int((folder / "rank0").read_text())


def test_a_job_that_gives_up_a_pass_is_requeued_though_srun_kills_its_other_ranks(
    cluster, tmp_path
):
    """The script has no warning, as when Walras stops by itself before the allocation ends."""
    number, leader = start_a_long_pass(cluster, tmp_path)
    os.kill(leader, signal.SIGUSR1)
    await_requeue(cluster, number, 1)
    cluster.run("scancel", number)
    assert "in the middle of a pass" in (tmp_path / "log").read_text()


def test_a_job_whose_rank_is_killed_is_not_requeued(cluster, tmp_path):
    (tmp_path / ".exit-code").write_text("75\n")  # as a start that was cut off may leave
    number, leader = start_a_long_pass(cluster, tmp_path)
    os.kill(leader, signal.SIGKILL)
    job = ending(cluster, number)
    assert (job["JobState"], job["Restarts"]) == ("FAILED", "0")


def test_a_job_that_asks_only_for_nodes_has_a_rank_on_each_core(cluster, tmp_path):
    """The node has three cores of two threads, and its srun sets up no MPI unless asked to."""
    ending(cluster, cluster.submit("--nodes", 1, SCRIPT, *SHORT_RUN, "--out", tmp_path))
    assert ranks_of(tmp_path) == 3


def test_the_last_task_of_an_array_requeues_only_itself(cluster, tmp_path):
    (tmp_path / "list").write_text("0\n75\n")
    words = ["--array", "1-2%1", TOP / "jobs/slurm-array.sh", tmp_path / "list", tmp_path]
    number = cluster.submit(*words, WALRAS=program(tmp_path, "exit $1"), WALRAS_LAUNCHER="env")
    await_requeue(cluster, f"{number}_2", 1)
    first = cluster.job(f"{number}_1")
    cluster.run("scancel", number)
    assert (first["JobState"], first["Restarts"]) == ("COMPLETED", "0")


def test_tasks_without_mpi_are_refused_one_folder(cluster, tmp_path):
    done = cluster.attempt("srun", "--mpi=none", "-n", 2, PROGRAM, *SHORT_RUN, "--out", tmp_path)
    assert done.returncode == 2
    assert "start them with srun --mpi=pmix" in done.stderr
    assert not (tmp_path / "summary.json").exists()


def test_tasks_without_mpi_may_solve_apart_or_alone(cluster, tmp_path):
    run = shlex.join(map(str, [PROGRAM, *SHORT_RUN]))
    script = f"""set -e; cd '{tmp_path}'
        srun -n 2 sh -c 'exec "$@" --out $SLURM_PROCID' sh {run}
        srun -n 1 {run} --out 1
        {run} --out 1"""
    job = ending(cluster, cluster.submit("--ntasks", 2, "--wrap", script))
    assert job["ExitCode"] == "0:0"
    assert flows(tmp_path / "0") == flows(tmp_path / "1") == pytest.approx([2, 2])


def test_under_srun_a_script_s_first_command_is_a_launch_and_the_next_is_not(cluster, tmp_path):
    script = f'cd "{tmp_path}" && "$@" --out all && "$@" --out $SLURM_PROCID && true'
    cluster.run("srun", "--mpi=pmix", "-n", 2, "sh", "-c", script, "sh", PROGRAM, *SHORT_RUN)
    assert [ranks_of(tmp_path / name) for name in ("all", "0", "1")] == [2, 1, 1]


def test_a_job_that_a_rank_has_submitted_is_not_that_rank(cluster, tmp_path):
    run = shlex.join(map(str, [PROGRAM, *SHORT_RUN, "--out", tmp_path]))
    script = '[ "$PMIX_RANK" = 1 ] || sbatch --parsable --output "$0/log" --wrap "$1"'
    number = cluster.run("mpirun", "--oversubscribe", "-np", 2, "sh", "-c", script, tmp_path, run)
    assert ending(cluster, number)["ExitCode"] == "0:0", (tmp_path / "log").read_text()
    assert ranks_of(tmp_path) == 1


def test_an_array_solves_a_variant_from_each_line(cluster, tmp_path):
    net, trips = case("parallel")
    shutil.copy(net, tmp_path / "$(a) net")
    lines = [f"traffic '{tmp_path}/$(a) net' '{trips}' --demand-scale {k}\n" for k in (1, 0.25)]
    (tmp_path / "list").write_text("".join(lines))
    words = ["--array", "1-2", TOP / "jobs/slurm-array.sh", tmp_path / "list", tmp_path]
    number = cluster.submit(*words, WALRAS_LAUNCHER="mpirun")
    assert ending(cluster, f"{number}_2")["ExitCode"] == "0:0"
    assert ending(cluster, f"{number}_1")["ExitCode"] == "0:0"
    assert flows(tmp_path / "1") == pytest.approx([2, 2])
    assert flows(tmp_path / "2") == pytest.approx([1, 0])


@pytest.mark.parametrize(
    "job", ["study.ini --groups 3", "mesh.ini --newton lapack", "expansion.ini", "markal.ini"]
)
def test_three_hosts_over_tcp_give_the_same_bits_though_only_one_sees_the_inputs(tmp_path, job):
    inputs = shutil.copytree(TOP / "configs", tmp_path / "inputs")
    name, *options = job.split()
    words = ["run", inputs / name, *options, "--quiet", "--checkpoint-every", 2]
    solve(*words, "--out", tmp_path / "here")
    with hosts(3, hidden=inputs) as made:
        assert [bool(host.run("ls", inputs)) for host in made] == [True, False, False]
        cases = [f"10.0.0.{k}) set -- {' '.join(h.enter)};;" for k, h in enumerate(made, 1)]
        agent = tmp_path / "agent"
        agent.write_text(
            f"#!/bin/sh\nhost=$1; shift; line=$*\ncase $host in {' '.join(cases)} esac\n"
            'exec "$@" sh -c "$line"\n'
        )
        agent.chmod(0o755)
        launcher = ["mpirun", "--host", "10.0.0.1,10.0.0.2,10.0.0.3", "--mca", "btl", "self,tcp"]
        launcher += ["--mca", "pml", "ob1", "--mca", "plm_rsh_agent", agent]
        variables = environment(ranks=3)
        names = made[0].run(*launcher, "hostname", env=variables)
        assert sorted(names.split()) == ["host1", "host2", "host3"]
        made[0].run(*launcher, PROGRAM, *words, "--out", inputs / "out", env=variables)
    assert faults.result(inputs / "out") == faults.result(tmp_path / "here")
