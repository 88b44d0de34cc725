"""Whether a column meets a shock's signs, and where kernels put the rotations that do."""

from typing import NamedTuple

from erpt.core.arrays import Bools, Floats, Ints
from erpt.core.jit import inline_kernel

# Rows and columns have length one. A response that the model forces to zero is rounding error of
# either sign, and must not pass for a positive one.
MARGIN = 1e-10


class Rotations(NamedTuple):
    """Accepted rotations."""

    forms: Ints
    """(D,) the reduced form that each belongs to."""
    columns: Floats
    """(D, s, n) each shock's unit vector q, whose impact responses are chol(Sigma) q."""
    matches: Floats
    """(D,) the weight due to column matching."""
    density: Floats
    """(D,) the weight that conditions the uniform distribution on the zeros."""

    def take(self, which: Bools) -> "Rotations":
        return Rotations._make(part[which] for part in self)


@inline_kernel
def orientation(signs: Ints, shock: int, responses: Floats) -> int:
    """1 if the (R,) `responses` have the shock's signs, -1 if their opposites, else 0."""
    as_drawn = flipped = True
    for row in range(signs.shape[1]):
        free = signs[shock, row] == 0
        value = signs[shock, row] * responses[row]
        as_drawn &= free | (value > MARGIN)
        flipped &= free | (value < -MARGIN)
    return 1 if as_drawn else -1 if flipped else 0
