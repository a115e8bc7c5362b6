"""The answer of a solve, and the ways of having none."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path
from typing import Any, Generic, Literal, NamedTuple, TypeVar

Status = Literal[
    "optimal", "infeasible", "unbounded", "time_limit", "iteration_limit", "memory_limit", "interrupted", "stalled"
]

Vector = TypeVar("Vector")


class Cone(NamedTuple):
    """A run of rows that, less their `row_lower` or else 0, lies in a cone. With `on_variables` it is of variables.

    The kinds are `second-order`, `rotated`, `exponential`, `dual-exponential`, `power`, `dual-power` and
    `semidefinite`.
    """

    kind: str
    first: int
    size: int
    exponent: float = 0.0
    on_variables: bool = False
    name: str = ""


@dataclass(frozen=True, eq=False)
class Result(Generic[Vector]):
    """A solve's result. Its vectors are lists for a file, and NumPy arrays for arrays.

    A dual is the derivative of the optimal objective by the bound that it rests on, whether the problem
    minimises or maximises. A solve without a verdict has the best point that it found.
    """

    status: Status
    objective: float
    iterations: int
    values: Vector = field(repr=False)
    reduced_costs: Vector = field(repr=False)
    row_values: Vector = field(repr=False)
    duals: Vector = field(repr=False)
    ray: Vector | None = field(repr=False)
    """The proof of `infeasible`, by row, or of `unbounded`, by variable."""
    variable_names: list[str] = field(repr=False)
    constraint_names: list[str] = field(repr=False)
    relaxations: list[dict[str, Any]] = field(repr=False)
    """Changes that make an infeasible model feasible, each with `kind`, `name`, `bound` and `by`."""
    warnings: list[str] = field(repr=False)
    json: dict[str, Any] = field(repr=False)
    """All that the command returned, such as `accuracy` and `seconds`."""

    @property
    def local(self) -> bool:
        """Whether the verdict may not hold globally, since the problem is not known to be convex."""
        return bool(self.json.get("local"))


class Error(Exception):
    """The model or an option was refused, or the command could not run."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a solve. `result` has the best point so far."""

    def __init__(self, result: Result[Any]) -> None:
        super().__init__(result)
        self.result = result


def as_list(numbers: Iterable[float | None]) -> list[float]:
    """In the JSON, null is a number that is not finite."""
    return [math.nan if number is None else float(number) for number in numbers]


def load_json(path: Path, vector: Callable[[Iterable[float | None]], Any] = as_list) -> Result[Any]:
    """Return the result in a JSON file of the command's."""
    document = json.loads(path.read_bytes())
    variables, constraints = document["variables"], document["constraints"]

    def column(entries: list[dict[str, Any]], key: str) -> Any:
        return vector(map(itemgetter(key), entries))

    proof = constraints if document["status"] == "infeasible" else variables
    return described(
        document,
        values=column(variables, "value"),
        reduced_costs=column(variables, "dual"),
        row_values=column(constraints, "value"),
        duals=column(constraints, "dual"),
        ray=column(proof, "ray") if proof and "ray" in proof[0] else None,
        variable_names=list(map(itemgetter("name"), variables)),
        constraint_names=list(map(itemgetter("name"), constraints)),
    )


def described(document: dict[str, Any], **vectors: Any) -> Result[Any]:
    """Return the result with these vectors, and the rest from the command's JSON."""
    return Result(
        status=document["status"],
        objective=as_list([document["objective"]])[0],
        iterations=document["iterations"],
        relaxations=document.get("relaxations", []),
        warnings=document.get("warnings", []),
        json=document,
        **vectors,
    )
