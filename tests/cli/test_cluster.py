"""The job scripts under a real Slurm, and runs across hosts."""

import shutil

import faults
import pytest
from cluster import hosts, slurm, wait_until
from harness import PROGRAM, TOP, TOWN, case, environment, flows, slow, solve

pytestmark = slow

# Plain cuts take seconds, so each start is still under way when it is signalled.
LONG_RUN = ["traffic", *TOWN, "--no-refine", "--demand-scale", 4, "--gap", 7e-4, "--groups", 2]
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


def start_again(cluster, number, restarts):
    """Slurm would hold a requeued job back for two minutes. It needs the second to have passed."""

    def is_requeued():
        job = cluster.job(number)
        return (job["JobState"], job["Restarts"]) == ("PENDING", str(restarts))

    wait_until(is_requeued)
    cluster.run("scontrol", "update", f"job={number}", "StartTime=now+2")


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
    (tmp_path / "stuck").write_text("#!/bin/sh\nexit 75\n")
    (tmp_path / "stuck").chmod(0o755)
    words = ["--output", tmp_path / "log", SCRIPT, "--out", tmp_path]
    variables = {"WALRAS": str(tmp_path / "stuck"), "WALRAS_IDLE_STARTS": "1"}
    number = cluster.submit(*words, WALRAS_LAUNCHER="env", **variables)
    start_again(cluster, number, 1)
    assert ending(cluster, number)["ExitCode"] == "75:0"
    assert "saved no progress" in (tmp_path / "log").read_text()


def test_an_array_solves_a_variant_from_each_line(cluster, tmp_path):
    net, trips = case("parallel")
    shutil.copy(net, tmp_path / "$(a) net")
    lines = [f"traffic '{tmp_path}/$(a) net' '{trips}' --demand-scale {k}\n" for k in (1, 0.25)]
    (tmp_path / "list").write_text("".join(lines))
    words = ["--wait", "--array", "1-2", TOP / "jobs/slurm-array.sh", tmp_path / "list", tmp_path]
    cluster.submit(*words, WALRAS_LAUNCHER="mpirun")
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
