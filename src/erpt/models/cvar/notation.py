"""Linear restrictions on alpha and beta, from text to matrices.

`b[2,3]` is the third variable's coefficient in the second cointegrating vector, and `a[2,3]` that
variable's adjustment to it. `b3` and `a3` stand for each vector in turn. A variable may be given by
name: `b[2,fx]`, `a[gdp]`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from erpt.config.strict import BadValue
from erpt.core.arrays import Floats

NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?"
TERM = re.compile(
    rf"(?P<sign>[+-])(?:(?:(?P<factor>{NUMBER})\*?)?(?P<matrix>[ab])"
    r"(?:(?P<row>\d+)|\[(?:(?P<vector>\d+),)?(?P<variable>\w+)\])"
    rf"|(?P<constant>{NUMBER}))"
)
FORM = "a linear equation in beta or in alpha, such as b[1,3] - 2*b[2,3] = 0.5, b1 + b2 = 0, a4 = 0"


class Untestable(BadValue):
    """Restrictions that cannot be read, or cannot hold at the rank in question."""

    def __init__(self, value: object, allowed: str) -> None:
        super().__init__("restrictions", value, allowed)


@dataclass(frozen=True)
class AffineSpace:
    """The matrices `origin + sum(x[i] * directions[i])`."""

    origin: Floats
    """(rows, rank)"""
    directions: Floats
    """(free parameters, rows, rank)"""

    def at(self, parameters: Floats) -> Floats:
        return self.origin + np.tensordot(parameters, self.directions, axes=1)

    def premultiplied(self, matrix: Floats) -> "AffineSpace":
        """The image under an invertible `matrix`, with orthonormal directions normal to origin."""
        moved = (matrix @ self.directions).reshape(-1, self.origin.size)
        directions = np.linalg.qr(moved.T).Q.T.reshape(self.directions.shape)
        origin = matrix @ self.origin
        along = np.tensordot(directions, origin)
        return AffineSpace(origin - np.tensordot(along, directions, axes=1), directions)

    def generic(self, rng: np.random.Generator) -> Floats:
        """A random member, whose rank is the largest that any has."""
        size = max(float(np.abs(self.origin).max(initial=0)), 1.0)
        return self.at(size * rng.standard_normal(len(self.directions)))


@dataclass(frozen=True)
class Hypothesis:
    alpha: AffineSpace
    beta: AffineSpace


def parse_hypothesis(
    equations: Sequence[str], variables: Sequence[str], terms: Sequence[str], rank: int
) -> Hypothesis:
    """The alpha and beta that `equations` allow. `terms` name beta's deterministic rows."""
    names = {"a": list(variables), "b": [*variables, *terms]}
    systems: dict[str, list[Floats]] = {"a": [], "b": []}
    for equation in equations:
        matrix, rows = _parse_equation(equation, names, rank)
        systems[matrix].extend(rows)
    spaces = [_solutions(systems[key], (len(names[key]), rank), equations) for key in "ab"]
    rng = np.random.default_rng(0)
    if rank == 0 or any(np.linalg.matrix_rank(s.generic(rng), rtol=1e-10) < rank for s in spaces):
        raise Untestable(list(equations), f"restrictions that leave alpha and beta of rank {rank}")
    return Hypothesis(*spaces)


def _parse_equation(text: str, names: dict[str, list[str]], rank: int) -> tuple[str, Floats]:
    """Which matrix `text` restricts, and rows (its flattened weights, the right-hand side)."""
    terms = list(_terms(text))
    unknowns = [(sign, term) for sign, term in terms if term["matrix"]]
    kinds = {(term["matrix"], term["vector"] is None) for _, term in unknowns}
    if len(kinds) != 1:
        raise Untestable(text, FORM)
    matrix, every_vector = kinds.pop()
    weights = np.zeros((rank if every_vector else 1, len(names[matrix]), rank))
    for sign, term in unknowns:
        row = _position(term["row"] or term["variable"], names[matrix], text)
        weight = sign * float(term["factor"] or 1)
        if every_vector:
            weights[:, row] += weight * np.eye(rank)
        elif 1 <= int(term["vector"]) <= rank:
            weights[0, row, int(term["vector"]) - 1] += weight
        else:
            raise Untestable(text, f"vectors 1 to {rank}")
    right = -sum(sign * float(term["constant"] or 0) for sign, term in terms)
    flat = weights.reshape(len(weights), len(names[matrix]) * rank)
    return matrix, np.column_stack([flat, np.full(len(flat), right)])


def _terms(text: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Each term, with its sign once it stands on the left."""
    sides = "".join(text.split()).split("=")
    if len(sides) != 2 or re.search(r"[\w.]\s+[\d.]", text):
        raise Untestable(text, FORM)
    for side, side_sign in zip(sides, (1, -1), strict=True):
        signed = side if side.startswith(("+", "-")) else f"+{side}"
        found = list(TERM.finditer(signed))
        if "".join(term[0] for term in found) != signed:
            raise Untestable(text, FORM)
        yield from ((side_sign * int(f"{term['sign']}1"), term) for term in found)


def _position(variable: str, names: list[str], text: str) -> int:
    if variable in names:
        return names.index(variable)
    if variable.isdecimal() and 1 <= int(variable) <= len(names):
        return int(variable) - 1
    raise Untestable(text, f"variables 1 to {len(names)}, or {', '.join(names)}")


def _solutions(rows: list[Floats], shape: tuple[int, int], texts: Sequence[str]) -> AffineSpace:
    size = shape[0] * shape[1]
    system = np.array([np.zeros(size + 1), *rows])
    weights, right = system[:, :-1], system[:, -1]
    origin, _, binding, _ = np.linalg.lstsq(weights, right, rcond=1e-12)
    if not np.allclose(weights @ origin, right, rtol=0, atol=1e-9 * np.abs(right).max()):
        raise Untestable(list(texts), "equations that do not contradict each other")
    free = np.linalg.svd(weights).Vh[binding:]
    return AffineSpace(origin.reshape(shape), free.reshape(len(free), *shape))
