"""The command as a child process that stays, and takes arrays as raw bytes. Its side is internal/protocol/worker."""

from __future__ import annotations

import atexit
import contextlib
import io
import json
import os
import struct
import subprocess
from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _command
from ._result import Error

Floats = NDArray[np.float64]
Arrays = dict[str, Floats]
Callbacks = Mapping[str, Callable[..., Any]]


class _Worker:
    """One child, for one solve at a time. It ends when its input closes, so at the latest with this process."""

    def __init__(self, program: str) -> None:
        self.program = program
        # In a session of its own, the terminal's Ctrl-C does not reach it: we pass that on.
        flags = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)
        self.process = subprocess.Popen(
            [program, "worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
            creationflags=flags,
        )
        self.requests = cast(io.BufferedWriter, self.process.stdin)
        self.answers = cast(io.BufferedReader, self.process.stdout)
        _all.add(self)

    def close(self) -> None:
        _all.discard(self)
        self.process.kill()
        self.process.wait()
        for pipe in (self.requests, self.answers):
            with contextlib.suppress(OSError):
                pipe.close()

    def send(self, kind: str, content: Any = None, arrays: Mapping[str, ArrayLike] | None = None) -> None:
        raw = {name: np.ascontiguousarray(values, "<f8").ravel() for name, values in (arrays or {}).items()}
        listed = [{"name": name, "count": values.size} for name, values in raw.items()]
        head = json.dumps({"kind": kind, "content": content, "arrays": listed}).encode()
        self.requests.write(struct.pack("<I", len(head)) + head)
        for values in raw.values():
            self.requests.write(values.data)
        self.requests.flush()

    def _read(self, size: int) -> bytearray:
        raw = bytearray(size)
        if self.answers.readinto(raw) < size:
            raise EOFError
        return raw

    def receive(self) -> tuple[dict[str, Any], Arrays]:
        head = json.loads(self._read(*struct.unpack("<I", self._read(4))))
        return head, {a["name"]: np.frombuffer(self._read(8 * a["count"]), "<f8") for a in head.get("arrays", ())}

    def follow(self, callbacks: Callbacks) -> tuple[dict[str, Any], Arrays, BaseException | None]:
        """Serve a solve to its end. The first Ctrl-C, or exception in a callback, cancels it and is returned."""
        stop: BaseException | None = None
        while True:
            try:
                self.answers.peek(1)  # between messages, where an interruption loses nothing
            except KeyboardInterrupt as interruption:
                if stop is not None:
                    raise
                stop = interruption
                self.send("cancel")
                continue
            head, arrays = self.receive()
            if head["kind"] in ("result", "error"):
                return head, arrays, stop
            values = None
            try:
                if head["kind"] == "log":
                    callbacks["log"](head.get("text", ""))
                elif stop is None or isinstance(stop, KeyboardInterrupt | StopIteration):  # to measure the best point
                    values = callbacks[head["text"]](**arrays)
                    values = None if values is None else np.asarray(values, np.float64)
            except BaseException as failure:
                stop = stop or failure
                self.send("cancel")
            if head["kind"] == "call":
                self.send("return", None, None if values is None else {"values": values})


_all: set[_Worker] = set()
_idle: list[_Worker] = []


def _take(program: str) -> _Worker:
    """Return the worker that was last used, unless it has ended or runs another program."""
    while True:
        try:
            worker = _idle.pop()
        except IndexError:
            return _Worker(program)
        if worker.program == program and worker.process.poll() is None:
            return worker
        worker.close()


def solve(
    executable: Any, content: dict[str, Any], arrays: Mapping[str, ArrayLike], callbacks: Callbacks
) -> tuple[dict[str, Any], Arrays, BaseException | None]:
    """Return the result's JSON and arrays, and what cut the solve short, if anything did."""
    worker = _take(_command.locate(executable))
    try:
        worker.send("solve", content, arrays)
        head, answer, stop = worker.follow(callbacks)
    except (EOFError, BrokenPipeError):
        worker.close()
        raise Error(f"dikin ended during the solve, with the code {worker.process.returncode}") from None
    except BaseException:
        worker.close()
        raise
    _idle.append(worker)
    if head["kind"] == "error":
        raise stop or Error(_command.in_keywords(head["text"]))
    return head["content"], answer, stop


@atexit.register
def _close_all() -> None:
    for worker in list(_all):
        worker.close()


def _leave_to_parent() -> None:
    """A forked child must not hold the workers' pipes open, nor write to them."""
    with open(os.devnull, "r+b") as nothing:
        for worker in _all:
            worker.process.returncode = 0
            for pipe in (worker.requests, worker.answers):
                os.dup2(nothing.fileno(), pipe.fileno(), inheritable=False)
    _all.clear()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
