"""Times dikin and other open solvers on folders of problems, and prints Markdown tables.

dikin's verdicts are checked on the original data, so they are the reference: a peer
has solved a problem if it has the same verdict and objective, or any verdict where
dikin has none. Where dikin's optimum is only local, the peer may have another.
"""

import argparse
import os
import re
import sys
from pathlib import Path
from statistics import geometric_mean

from runs import PEERS, VERDICTS, Run, run_all

MODEL = re.compile(r"\.(mps|qps|lp|nl)(\.(gz|bz2|xz|zst))?$", re.IGNORECASE)
AGREEMENT = 1e-6  # of objectives, relative
SHIFT = 0.001  # seconds added to both times of a ratio, so that timer noise on tiny problems does not rule

Results = dict[str, dict[str, Run]]  # by problem, then by solver


def solved(run: Run, ours: Run) -> bool:
    if run.status not in VERDICTS or ours.status not in VERDICTS:
        return run.status in VERDICTS
    if run.status != "optimal" or ours.local:
        return run.status == ours.status
    return abs(run.objective - ours.objective) <= AGREEMENT * (1 + abs(ours.objective)) and ours.status == "optimal"


def table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] + ["--:"] * (len(headings) - 1), *rows]
    return "".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |\n" for line in lines)


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:.1f}" if seconds < 0.1 else f"{1000 * seconds:.0f}"


def cell(run: Run | None, ours: Run) -> str:
    if run is None:
        return ""
    if solved(run, ours):
        return milliseconds(run.seconds)
    return "disagrees" if run.status in VERDICTS else run.status


def by_problem(results: Results, peers: list[str]) -> str:
    stages = list(dict.fromkeys(stage for runs in results.values() for stage in runs["dikin"].stages))
    rows = []
    for name, runs in results.items():
        ours = runs["dikin"]
        answer = f"{ours.objective:.9g}" if ours.status == "optimal" else ours.status
        times = [cell(runs.get(solver), ours) for solver in ["dikin", *peers]]
        shares = [f"{ours.stages[stage] / ours.seconds:.0%}" if stage in ours.stages else "" for stage in stages]
        rows.append([name, answer, str(ours.iterations), *times, *shares])
    return table(["problem", "answer", "iterations", *(f"{solver}, ms" for solver in ["dikin", *peers]), *stages], rows)


def against(results: Results, label: str, peers: list[str]) -> list[str]:
    """Compare dikin with the fastest of the peers on each problem."""
    tried, count, ratios = 0, 0, {}
    for name, runs in results.items():
        ours, theirs = runs["dikin"], [runs[peer] for peer in peers if peer in runs]
        times = [run.seconds for run in theirs if solved(run, ours)]
        tried, count = tried + bool(theirs), count + bool(times)
        if times and ours.status in VERDICTS:
            ratios[name] = (ours.seconds + SHIFT) / (min(times) + SHIFT)
    if not ratios:
        return [label, f"{count} of {tried}", "", ""]
    worst = max(ratios, key=ratios.__getitem__)
    return [label, f"{count} of {tried}", f"{geometric_mean(ratios.values()):.2f}", f"{ratios[worst]:.2f} ({worst})"]


def summary(results: Results, peers: list[str]) -> str:
    verdicts = sum(runs["dikin"].status in VERDICTS for runs in results.values())
    rows = [["dikin", f"{verdicts} of {len(results)}", "", ""], *(against(results, peer, [peer]) for peer in peers)]
    if len(peers) > 1:
        rows.append(against(results, "the fastest peer", peers))
    return table(["solver", "solved", "dikin's time over its time, geometric mean", "worst"], rows)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="FOLDER", help="a folder of problems, or one file")
    parser.add_argument("--peers", help=f"any of {','.join(PEERS)}; each runs on the problems that it takes")
    parser.add_argument("--vertex", action="store_true", help="solve to a vertex; the default peer is then crossover")
    parser.add_argument("--only", default="", metavar="PATTERN", help="only the files whose names match")
    parser.add_argument("--limit", type=float, default=60.0, metavar="SECONDS", help="for each solve (default 60)")
    parser.add_argument("--threads", type=int, default=os.cpu_count(), help="for each solver (default all)")
    parser.add_argument("--repeat", type=int, default=1, metavar="N", help="take the fastest of N runs")
    options = parser.parse_args()
    default = "crossover" if options.vertex else "ipx,clarabel,ipopt"
    options.peers = [peer for peer in (default if options.peers is None else options.peers).split(",") if peer]
    if unknown := set(options.peers) - set(PEERS):
        parser.error(f"unknown peer {min(unknown)!r}; there are {', '.join(PEERS)}")
    if min(options.limit, options.threads, options.repeat) <= 0:
        parser.error("--limit, --threads and --repeat must be positive")
    options.files = []
    for path in options.paths:
        if not path.exists():
            parser.error(f"{path} does not exist")
        found = sorted(file for file in path.iterdir() if MODEL.search(file.name)) if path.is_dir() else [path]
        options.files += [file for file in found if re.search(options.only, file.name)]
    if not options.files:
        parser.error("found no .mps, .qps, .lp or .nl file")
    return options


def main() -> None:
    options = parse_options()
    results: Results = {}
    for number, path in enumerate(options.files, 1):
        print(f"{number}/{len(options.files)} {path}", file=sys.stderr)
        name = MODEL.sub("", path.name)
        results[str(path) if name in results else name] = run_all(path, options)
    peers = [peer for peer in options.peers if any(peer in runs for runs in results.values())]
    print(summary(results, peers), by_problem(results, peers), sep="\n", end="")


if __name__ == "__main__":
    main()
