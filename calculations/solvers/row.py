"""How rivets in line with the force share it while they are elastic."""

from functools import lru_cache

import numpy as np


@lru_cache(maxsize=64)
def shares(count: int, rivet: float, first: float, second: float) -> tuple[float, ...]:
    """Each rivet's share of the force, from the flexibilities of a rivet and of each sheet over one pitch.

    The unknowns are the running sums S, for which the equations of compatibility are tridiagonal.
    """
    size = count - 1
    matrix = (2 * rivet + first + second) * np.eye(size) - rivet * (np.eye(size, k=1) + np.eye(size, k=-1))
    loads = np.full(size, first)
    loads[-1] += rivet
    sums = np.concatenate(([0], np.linalg.solve(matrix, loads), [1]))
    # Mid-way along a long row a share can be smaller than the float noise of its neighbours.
    return tuple(float(share) if share > 1e-9 else 0.0 for share in np.diff(sums))
