"""Writing arrays as MPS, with no Python loop over their entries.

Every field is an array of byte strings of one width, and lines are those arrays side by side. Numbers are
hexadecimal floats, which are exact and need only a copy of their bits.
"""

from __future__ import annotations

import binascii
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

INFINITY = 1e30  # as MPS writes it

Floats = NDArray[np.float64]
Texts = NDArray[np.bytes_]

_CHUNK = 1 << 14  # lines at a time, so that they stay in the cache

# What stands before and after the 13 digits of the fraction, by the 12 bits of sign and exponent.
_HEADS = np.array([sign + (b"0x1." if biased else b"0x0.") for sign in (b" ", b"-") for biased in range(2048)])
_TAILS = np.array([b"p%-5d" % (max(biased, 1) - 1023) for biased in range(2048)] * 2)


class Problem(NamedTuple):
    """A checked problem. The matrices are in compressed columns, and no row's bounds cross."""

    cost: Floats
    offset: float
    maximize: bool
    triangle: Any  # of Q, or None
    matrix: Any
    row_bounds: tuple[Floats, Floats]
    bounds: tuple[Floats, Floats]


def write(file: BinaryIO, p: Problem) -> None:
    rows, columns = _names("c", p.matrix.shape[0]), _names("x", p.cost.size)
    lower, upper = p.row_bounds
    # A range is added to the side that is smaller in magnitude, so that only the larger one can be rounded.
    from_upper = np.abs(upper) <= np.abs(lower)
    kinds = np.where(lower == upper, b"E", np.where(from_upper, b"L", b"G"))
    side = np.where(from_upper, upper, lower)

    file.write(b"* dikin: infinity is 1e30\n")  # not 1e20, as in other files
    file.write(b"NAME\nOBJSENSE\n %s\nROWS\n N z\n" % (b"MAX" if p.maximize else b"MIN"))
    _lines(file, kinds, rows)
    file.write(b"COLUMNS\n")
    _columns(file, p, rows, columns)
    file.write(b"RHS\n B z %r\n" % -p.offset)
    _lines(file, b"B", rows[side != 0], side[side != 0])
    file.write(b"RANGES\n")
    ranged = (lower > -INFINITY) & (lower < upper) & (upper < INFINITY)
    _lines(file, b"B", rows[ranged], (upper - lower)[ranged])
    file.write(b"BOUNDS\n")
    _bounds(file, columns, *p.bounds)
    if p.triangle is not None:
        file.write(b"QUADOBJ\n")
        _lines(file, np.repeat(columns, np.diff(p.triangle.indptr)), columns[p.triangle.indices], p.triangle.data)
    file.write(b"ENDATA\n")


def _columns(file: BinaryIO, p: Problem, rows: Texts, columns: Texts) -> None:
    """Put each cost before its column. A zero is written only where it is the column's one entry."""
    a = p.matrix
    counts = np.diff(a.indptr)
    costed = (p.cost != 0) | (counts == 0)
    starts = a.indptr[:-1][costed]
    row_names = np.insert(rows[a.indices], starts, b"z".rjust(rows.itemsize))
    _lines(file, np.repeat(columns, counts + costed), row_names, np.insert(a.data, starts, p.cost[costed]))


def _bounds(file: BinaryIO, columns: Texts, lower: Floats, upper: Floats) -> None:
    _lines(file, b"MI B", columns[lower <= -INFINITY])
    given = (lower > -INFINITY) & ((lower != 0) | (upper < 0))
    _lines(file, b"LO B", columns[given], lower[given])
    _lines(file, b"UP B", columns[upper < INFINITY], upper[upper < INFINITY])


def _names(prefix: str, count: int) -> Texts:
    """Return prefix0, prefix1 and so on, with blanks in front."""
    width = len(str(count)) + 1
    table = np.full((count, width), ord(" "), dtype=np.uint8)
    rest = np.arange(count, dtype=np.uint32)
    for place in range(width - 1):
        first = 10**place if place else 0  # the first index that has this digit
        rest, digit = np.divmod(rest, np.uint32(10))
        table[first:, -1 - place] = digit[first:] + ord("0")
        table[first : 10 ** (place + 1), -2 - place] = ord(prefix)
    return table.view(f"S{width}").ravel()


def _hexadecimal(values: Floats) -> list[NDArray[Any]]:
    top = values.view(np.uint64) >> np.uint64(52)
    digits = np.frombuffer(binascii.hexlify(values.astype(">f8").tobytes()), dtype=[("top", "S3"), ("fraction", "S13")])
    return [_HEADS[top], digits["fraction"], _TAILS[top]]


def _lines(file: BinaryIO, first: bytes | Texts, second: Texts, numbers: Floats | None = None) -> None:
    firsts = np.broadcast_to(first, second.shape)
    for start in range(0, second.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        fields: list[Any] = [b" ", firsts[part], b" ", second[part]]
        if numbers is not None:
            fields += [b" ", *_hexadecimal(numbers[part])]
        fields.append(b"\n")
        lines = np.empty(second[part].size, dtype=[("", np.asarray(field).dtype) for field in fields])
        for name, field in zip(lines.dtype.names or (), fields, strict=True):
            lines[name] = field
        file.write(lines.tobytes())
