"""Takes a slow trend out of series that may have gaps."""

import numpy as np

from erpt.core.arrays import Floats


def without_trend(paths: Floats, cycle: float | None) -> Floats:
    """(D, T) `paths` less their trend, or less their mean if `cycle` is None. They share their NaN.

    The trend is Hodrick and Prescott's, fitted to the periods that have a value. It takes half of
    a cycle of `cycle` periods, nearly all of a much longer one, and all of a straight line.
    """
    centred: Floats = paths - np.nanmean(paths, axis=1, keepdims=True)
    if cycle is None:
        return centred
    bends = np.diff(np.eye(paths.shape[1]), 2, axis=0)
    smoothing = (2 * np.sin(np.pi / cycle)) ** -4
    system = np.diag(1.0 - np.isnan(paths[0])) + smoothing * bends.T @ bends
    return centred - np.linalg.solve(system, np.nan_to_num(centred).T).T
