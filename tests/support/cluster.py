"""A private Slurm, and simulated hosts. Each lives in namespaces of its own."""

import contextlib
import os
import shutil
import socket
import subprocess
import time

import pytest
from harness import PROGRAM, TOP, environment

SLURM_SETTINGS = """ClusterName=private
SlurmctldHost={host}(127.0.0.1)
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
KillWait=1
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=6 Sockets=1 CoresPerSocket=3 ThreadsPerCore=2
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def wait_until(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.01)
    return value


class Host:
    """A process that holds new namespaces open, and the words that run a command in them."""

    def __init__(self, setup, kinds=("--net", "--uts", "--mount")):
        if os.geteuid() or not all(map(shutil.which, ["unshare", "nsenter", "ip"])):
            pytest.skip("needs root, util-linux and iproute2")
        script = f"set -e; ip link set lo up; {setup}; echo ready; read -r _"
        self.holder = subprocess.Popen(
            ["unshare", *kinds, "sh", "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        if not self.holder.stdout.readline():
            self.close()
            pytest.skip("cannot set up a private network here")
        self.enter = ["nsenter", "--target", str(self.holder.pid), *kinds]

    def attempt(self, *words, **more):
        words = [*self.enter, *map(str, words)]
        return subprocess.run(words, capture_output=True, text=True, timeout=120, **more)

    def run(self, *words, **more):
        done = self.attempt(*words, **more)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def close(self):
        self.holder.communicate()


@contextlib.contextmanager
def hosts(count, hidden):
    """Hosts 10.0.0.1 and on, on one bridge. Only the first sees what is in the folder `hidden`."""
    with contextlib.ExitStack() as stack:
        made = []
        for k in range(1, count + 1):
            own = f"mount -t tmpfs none '{hidden}'" if made else "ip link add wire type bridge"
            host = Host(f"hostname host{k}; mount -t tmpfs none /dev/shm; {own}")
            stack.callback(host.close)
            if made:
                peer = ["peer", "name", "wire", "netns", host.holder.pid]
                made[0].run("ip", "link", "add", f"to{k}", "type", "veth", *peer)
                made[0].run("ip", "link", "set", f"to{k}", "master", "wire", "up")
            host.run("ip", "address", "add", f"10.0.0.{k}/24", "dev", "wire")
            host.run("ip", "link", "set", "wire", "up")
            made.append(host)
        yield made


class Slurm:
    def __init__(self, host, folder):
        self.host, self.folder = host, folder
        self.variables = environment(ranks=2) | {"SLURM_CONF": str(folder / "slurm.conf")}
        self.variables |= {"WALRAS": PROGRAM, "WALRAS_JOBS": str(TOP / "jobs")}

    def run(self, *words, **variables):
        return self.host.run(*words, env=self.variables | variables, cwd=self.folder).strip()

    def attempt(self, *words):
        """As run, for a command that may fail."""
        return self.host.attempt(*words, env=self.variables, cwd=self.folder)

    def submit(self, *words, **variables):
        return self.run("sbatch", "--parsable", *words, **variables)

    def job(self, number):
        words = self.run("scontrol", "--oneliner", "show", "job", number).split()
        return dict(word.split("=", 1) for word in words if "=" in word)

    def is_up(self):
        with contextlib.suppress(AssertionError):
            return self.run("sinfo", "--noheader", "--format", "%t") == "idle"


@contextlib.contextmanager
def slurm(folder):
    search = os.environ["PATH"] + ":/usr/sbin"
    daemons = [shutil.which(name, path=search) for name in ("slurmctld", "slurmd")]
    if not all(daemons) or not shutil.which("sbatch"):
        pytest.skip("needs slurmctld, slurmd and slurm-client")
    name = socket.gethostname().split(".")[0]
    (folder / "slurm.conf").write_text(SLURM_SETTINGS.format(host=name, folder=folder))
    (folder / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
    # Slurm finds no address at all unless some interface but lo has one.
    wire = "ip link add wire type veth peer name end; ip address add 127.0.0.2/8 dev wire"
    with contextlib.ExitStack() as stack, open(folder / "daemons.log", "w") as log:
        host = Host(f"{wire}; ip link set wire up; ip link set end up", kinds=["--net"])
        stack.callback(host.close)
        cluster = Slurm(host, folder)
        for daemon in daemons:
            words = [*host.enter, daemon, "-D"]
            running = subprocess.Popen(words, env=cluster.variables, stdout=log, stderr=log)
            stack.callback(running.wait)
            stack.callback(running.terminate)
        try:
            wait_until(cluster.is_up, 30)
        except AssertionError:
            pytest.skip("Slurm does not start here")
        stack.callback(cluster.run, "scancel", "--user", "root")
        yield cluster
