"""Solves a model on ranks that are started for it.

Each rank repeats the calls that built the model. They come, and the outcome goes back, through a
private temporary folder. Rank 0 prints its progress, and stops when its input is closed.
"""

import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from dataclasses import astuple
from pathlib import Path

from walras.errors import WalrasError
from walras.handle import LAUNCHED, Argument, Handle, Iteration, Outcome

Call = tuple[str, tuple[Argument, ...]]

LAUNCHER_VARIABLES = "OMPI_COMM", "OMPI_UNIVERSE", "OMPI_MCA_orte", "OMPI_MCA_ess", "PMIX_", "PMI_"
ROW_MARK = "walras-iteration "
START = "import sys; sys.path.insert(0, sys.argv[1]); from walras.ranks import serve; serve()"


def fresh_environment() -> dict[str, str]:
    """If this process is itself a rank, those that it starts must not take themselves for one."""
    return {k: v for k, v in os.environ.items() if not k.startswith(LAUNCHER_VARIABLES)}


class Ranks:
    def __init__(self, family: str, calls: list[Call], count: int) -> None:
        self.request, self.count = (family, calls), count
        self.stopping = False
        self.launcher: subprocess.Popen[str] | None = None

    def interrupt(self) -> None:
        self.stopping = True
        if self.launcher and self.launcher.stdin:
            self.launcher.stdin.close()

    def solve(self, progress: Callable[..., int] | None) -> Outcome:
        if not shutil.which("mpirun"):
            raise WalrasError(f"ranks={self.count} needs mpirun, which is not on the PATH")
        with tempfile.TemporaryDirectory(prefix="walras-") as folder:
            with open(Path(folder, "request"), "wb") as file:
                pickle.dump(self.request, file, pickle.HIGHEST_PROTOCOL)
            printed = self.follow(folder, progress)
            if not Path(folder, "outcome").exists():
                raise WalrasError(f"the {self.count} ranks ended without a result:\n{printed}")
            outcome: Outcome = pickle.loads(Path(folder, "outcome").read_bytes())
            return outcome

    def follow(self, folder: str, progress: Callable[..., int] | None) -> str:
        """Runs the ranks to their end, and returns what they printed besides their progress."""
        home = str(Path(__file__).parents[1])
        words = ["mpirun", "-np", str(self.count), sys.executable, "-c", START, home, folder]
        printed = []
        with subprocess.Popen(
            words,
            env=fresh_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,  # Ctrl-C would make mpirun kill the ranks
        ) as self.launcher:
            if self.stopping:
                self.interrupt()
            for line in self.launcher.stdout or ():
                if not line.startswith(ROW_MARK):
                    printed.append(line)
                elif progress and progress(None, Iteration(*json.loads(line[len(ROW_MARK) :]))):
                    self.interrupt()
        return "".join(printed).strip()


def print_row(_context: object, row: Iteration) -> int:
    os.write(1, f"{ROW_MARK}{json.dumps(astuple(row))}\n".encode())
    return 0


def serve() -> None:
    """The life of a rank."""
    folder = Path(sys.argv[2])
    leads = os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK", "0")) == "0"
    family, calls = pickle.loads((folder / "request").read_bytes())
    handle = Handle(family)
    handle.call("model_set_communicator", LAUNCHED)
    while calls:
        function, arguments = calls.pop(0)
        handle.call(function, *arguments)
    alive = threading.Lock()

    def await_stop() -> None:
        os.read(0, 1)
        with alive:
            handle.interrupt()

    if leads:
        threading.Thread(target=await_stop, daemon=True).start()
    outcome = handle.solve(print_row)
    if leads:
        (folder / "partial").write_bytes(pickle.dumps(outcome, pickle.HIGHEST_PROTOCOL))
        (folder / "partial").rename(folder / "outcome")
    alive.acquire()
    handle.close()
