"""Paths of many VARs at once, one period at a time, so that no whole path is ever held.

`lags` is (D, n, n p): each draw's lag coefficients, lag by lag. Paths have the draws last, where
both arithmetic and sorting are fastest.
"""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat

import numpy as np

from erpt.core.arrays import Bools, Floats
from erpt.core.jit import kernel

MAX_CHECKS, SQUARINGS_PER_CHECK = 14, 3
CACHED_NUMBERS = 2**17


def draws_last(draws: Floats) -> Floats:
    return np.array(np.moveaxis(draws, 0, -1), order="C")


def propagate(
    lags: Floats, inputs: Iterable[Floats], history: Sequence[Floats] = ()
) -> Iterator[Floats]:
    """z_t = input_t + sum_l A_l z_(t-l) for m paths of each draw: all are (n, m, D).

    Each input is overwritten with its z_t. `history` holds the z before the first, newest first.
    """
    count, n, width = lags.shape
    by_lag = draws_last(lags.reshape(count, n, width // n, n).swapaxes(1, 2))
    past = deque(history, maxlen=len(by_lag))
    for state in inputs:
        for matrices, earlier in zip(by_lag, past, strict=False):
            _add_product(matrices, earlier, state)
        past.appendleft(state)
        yield state


def responses(lags: Floats, impact: Floats, horizon: int) -> Iterator[Floats]:
    """(n, m, D) responses at horizons 0 to `horizon`, given (D, n, m) on impact."""
    first = draws_last(impact)
    return propagate(lags, chain([first], map(np.zeros_like, repeat(first, horizon))))


def long_run(lags: Floats, impact: Floats) -> Floats:
    """(D, n, m) sum of the responses over all horizons: (I - sum_l A_l)^-1 impact."""
    return np.asarray(np.linalg.solve(_at_one(lags), impact), dtype=np.float64)


def is_stable(lags: Floats) -> Bools:
    """Whether every root lies inside the unit circle."""
    size = lags.shape[2]
    if len(lags) * size**2 <= CACHED_NUMBERS:
        return _powers_vanish(lags)
    # The characteristic polynomial is positive beyond its real roots, so at one if it is stable.
    stable: Bools = np.linalg.det(_at_one(lags)) > 0
    doubtful, step = np.flatnonzero(stable), max(CACHED_NUMBERS // size**2, 1)
    for first in range(0, len(doubtful), step):
        some = doubtful[first : first + step]
        stable[some] = _powers_vanish(lags[some])
    return stable


def _at_one(lags: Floats) -> Floats:
    """(D, n, n) I - sum_l A_l."""
    count, n, width = lags.shape
    total: Floats = np.einsum("dilj->dij", lags.reshape(count, n, width // n, n))
    return np.eye(n) - total


def _powers_vanish(lags: Floats) -> Bools:
    """Squaring the companion matrix is several times faster than finding its eigenvalues.

    A power whose norm is below one proves stability, and one whose trace exceeds its size the
    opposite.
    """
    count, n, size = lags.shape
    powers = np.tile(np.eye(size, k=-n), (count, 1, 1))
    powers[:, :n] = lags
    stable, undecided = np.zeros(count, dtype=bool), np.arange(count)
    for _ in range(MAX_CHECKS):
        for _ in range(SQUARINGS_PER_CHECK):
            powers = powers @ powers
        squared_norm = np.einsum("dij,dij->d", powers, powers)
        stable[undecided[squared_norm < 1]] = True
        bounded = (np.abs(np.einsum("dii->d", powers)) <= size) & (squared_norm < 1e30)
        open_still = bounded & (squared_norm >= 1)
        if not open_still.all():
            powers, undecided = powers[open_still], undecided[open_still]
        if not len(undecided):
            break
    return stable


@kernel
def _add_product(matrices: Floats, paths: Floats, total: Floats) -> None:
    n, m, count = paths.shape
    for i in range(n):
        # Two terms at a time halve the traffic to `total`.
        for j in range(0, n - 1, 2):
            for column in range(m):
                for draw in range(count):
                    total[i, column, draw] += (
                        matrices[i, j, draw] * paths[j, column, draw]
                        + matrices[i, j + 1, draw] * paths[j + 1, column, draw]
                    )
        for column in range(m if n % 2 else 0):
            for draw in range(count):
                total[i, column, draw] += matrices[i, n - 1, draw] * paths[n - 1, column, draw]
