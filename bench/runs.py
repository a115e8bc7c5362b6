"""Runs dikin and the peers on one file."""

import bz2
import gzip
import json
import lzma
import math
import subprocess
import sys
import tempfile
from argparse import Namespace
from dataclasses import dataclass, field
from pathlib import Path

PEERS = {  # the kinds of problem that each takes
    "ipx": {"linear"},
    "crossover": {"linear"},
    "clarabel": {"linear", "quadratic"},
    "ipopt": {"nl"},
}
VERDICTS = {"optimal", "infeasible", "unbounded"}
GRACE = 60  # seconds past its limit, for reading, after which a process is ended


@dataclass
class Run:
    status: str
    objective: float = math.nan
    seconds: float = math.nan
    iterations: int = 0
    local: bool = False
    stages: dict[str, float] = field(default_factory=dict)


def json_from(command: list[str], limit: float) -> dict | str:
    """Return the JSON that a command prints, or else what went wrong in a word."""
    try:
        done = subprocess.run(command, capture_output=True, timeout=limit + GRACE, check=False)
        return json.loads(done.stdout)
    except subprocess.TimeoutExpired:
        return "time_limit"
    except json.JSONDecodeError:
        print(done.stderr.decode(errors="replace").strip()[-300:], file=sys.stderr)
        return "failed"


def run_dikin(path: Path, options: Namespace) -> Run:
    flags = ["--json", "--relax", "--quiet", f"--time-limit={options.limit}", f"--threads={options.threads}"]
    out = json_from(["dikin", "solve", str(path), *flags, *(["--vertex"] if options.vertex else [])], options.limit)
    if isinstance(out, str):
        return Run(out)
    objective = math.nan if out["objective"] is None else out["objective"]
    stages = {stage["name"]: stage["seconds"] for stage in out["stages"]}
    return Run(out["status"], objective, out["seconds"]["solve"], out["iterations"], out["local"], stages)


def plain_copy(path: Path, folder: Path) -> tuple[Path, str]:
    """Return the problem in a file that the peers can read, and its kind."""
    if ".nl" in path.suffixes:
        opener = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}.get(path.suffix, open)
        with opener(path, "rb") as source:
            (folder / "problem.nl").write_bytes(source.read())
        return folder / "problem.nl", "nl"
    copy = folder / "problem.mps"
    if subprocess.run(["dikin", "convert", path, copy], capture_output=True, check=False).returncode:
        return copy, "unreadable"
    text = copy.read_bytes()
    return copy, "nonlinear" if b"\nQCMATRIX" in text else "quadratic" if b"\nQUADOBJ" in text else "linear"


def run_peer(peer: str, path: Path, options: Namespace) -> Run:
    script = Path(__file__).with_name("peers.py")
    command = [sys.executable, "-B", str(script), peer, str(path), str(options.limit), str(options.threads)]
    out = json_from(command, options.limit)
    return Run(out) if isinstance(out, str) else Run(**out)


def run_all(path: Path, options: Namespace) -> dict[str, Run]:
    """Return the fastest of the repeated runs of dikin, and of each peer that takes this problem."""

    def fastest(runs: list[Run]) -> Run:
        return min(runs, key=lambda run: run.seconds)

    repeats = range(options.repeat)
    runs = {"dikin": fastest([run_dikin(path, options) for _ in repeats])}
    with tempfile.TemporaryDirectory() as folder:
        copy, kind = plain_copy(path, Path(folder))
        for peer in options.peers:
            if kind in PEERS[peer]:
                runs[peer] = fastest([run_peer(peer, copy, options) for _ in repeats])
    return runs
