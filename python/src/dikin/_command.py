"""Finding and running the command."""

from __future__ import annotations

import functools
import importlib.metadata
import math
import numbers
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ._result import Error, Interrupted, Result, load_json

_NAME = "dikin.exe" if os.name == "nt" else "dikin"
_ANSWERED = (0, 3, 4, 5)  # the exit codes that come with a result
_STOPS_WITHIN = 0.5  # seconds, in which the command ends after Ctrl-C


@functools.cache
def _bundled() -> str | None:
    """Return the command that the wheel installed, whose folder need not be on the PATH."""
    beside = Path(__file__).parents[1] / "bin" / _NAME  # where pip install --target puts it
    if beside.is_file():
        return str(beside)
    try:
        files = importlib.metadata.files("dikin") or []
    except importlib.metadata.PackageNotFoundError:
        return None
    return next((os.path.normpath(file.locate()) for file in files if file.name == _NAME), None)


def find() -> str:
    """Return the command to run: the wheel's own, or else the one on the PATH."""
    bundled = _bundled()
    return bundled if bundled and os.path.isfile(bundled) else _NAME


def locate(executable: str | os.PathLike[str] | None) -> str:
    program = shutil.which(os.fspath(executable or find()))
    if program is None:
        raise Error(f"the command {executable or _NAME} was not found: install the wheel, or put it on the PATH")
    return program


def in_keywords(message: str) -> str:
    """Return a message of the command's with keywords for its flags."""
    message = re.sub(r"^dikin: |\nRun 'dikin .*", "", message).replace("unknown flag", "unknown option")
    return re.sub(r"""(?<![^\s"])--([a-z][a-z-]*)""", lambda flag: flag[1].replace("-", "_"), message)


def relay(text: str, log: list[str], verbose: bool) -> None:
    """Keep a piece of the log, and pass it through sys.stdout, so that a notebook shows it."""
    log.append(text)
    if verbose:
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        print(text.encode(encoding, "replace").decode(encoding), end="", flush=True)


def flags_of(options: dict[str, Any]) -> Iterator[str]:
    for key, value in options.items():
        flag = "--" + key.replace("_", "-")
        if key in ("output", "help"):
            raise Error(f"the option {key} cannot be given from Python")
        if value is None:
            continue
        if isinstance(value, bool):
            yield f"{flag}={str(value).lower()}"
        elif key == "time_limit" and isinstance(value, numbers.Real):
            if value != math.inf:
                yield f"{flag}={float(value):.9f}s"
        elif isinstance(value, dict):
            yield from (f"{flag}={name}={setting}" for name, setting in value.items())
        elif key in ("repair", "show") and isinstance(value, list | tuple):
            yield from (f"{flag}={item}" for item in value)
        else:
            yield f"{flag}={value}"


def run(
    model: str | os.PathLike[str],
    load: Callable[[Path], Result[Any]] = load_json,
    suffix: str = ".json",
    /,
    *,
    verbose: bool = False,
    executable: str | os.PathLike[str] | None = None,
    flags: Sequence[str] = (),
    log_file: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Result[Any]:
    """Solve a file. The result goes to a file too, which leaves the command's summary for the log."""
    program = locate(executable)
    with tempfile.TemporaryDirectory(prefix="dikin-") as folder:
        output = Path(folder, "result" + suffix)
        quiet = [] if verbose or log_file else ["--quiet"]
        command = [program, "solve", *quiet, *flags_of(options), *flags, f"--output={output}", "--", os.fspath(model)]
        code, log, interrupted = _follow(command, verbose)
        if log_file:
            Path(log_file).write_text("".join(log), encoding="utf-8")
        if code not in _ANSWERED or not output.exists():
            if interrupted:
                raise KeyboardInterrupt
            raise Error(_refusal(log) if code == 1 else f"dikin ended with the code {code}\n{''.join(log[-20:])}")
        result = load(output)
    if interrupted or result.status == "interrupted":
        raise Interrupted(result)
    return result


def _refusal(log: list[str]) -> str:
    return in_keywords("".join(line for line in log if not line.startswith("warning: ")).strip())


def _follow(command: list[str], verbose: bool) -> tuple[int, list[str], bool]:
    """Run the command, and return its exit code, its log, and whether Ctrl-C came."""
    log: list[str] = []
    with subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:

        def read() -> int:
            for line in process.stdout or ():
                relay(line, log, verbose)
            return process.wait()

        try:
            try:
                return read(), log, False
            except KeyboardInterrupt:
                _pass_on_interrupt(process)
                return read(), log, True
        finally:
            process.kill()  # after a second Ctrl-C or any other exception; nothing if it has ended


def _pass_on_interrupt(process: subprocess.Popen[str]) -> None:
    """A terminal has told the command already, and a second signal would cost its result. A notebook has not."""
    try:
        process.wait(_STOPS_WITHIN)
    except subprocess.TimeoutExpired:
        process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
