"""The collapse of a rigid-plastic rivet group.

By the kinematic theorem the group turns about the point for which Σ|r| / |moment of the load| is least. Over the
plate's velocities that is a convex problem, with a kink wherever the centre falls on a rivet.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

FAR = 1e6
"""A centre this many radii of gyration away counts as being at infinity."""


@dataclass(frozen=True)
class Collapse:
    centre: complex | None
    """None when the plate slides without turning."""
    on_rivet: int | None
    forces: tuple[complex, ...]
    """On each rivet, in units of its capacity."""


def collapse(rivets: Sequence[complex], force: complex, moment: float) -> Collapse:
    """Rivets are measured from their centroid, and the moment is taken about it."""
    radius = float(np.sqrt(np.mean(np.abs(rivets) ** 2)))
    points = np.array(rivets) / radius
    load = np.array([force.real, force.imag, moment / radius])
    load /= np.linalg.norm(load)
    pushed = complex(load[0], load[1])
    if abs(load[2]) < 1 / FAR:
        return Collapse(None, None, (pushed / abs(pushed),) * len(rivets))

    moments = load[2] - (points.conj() * pushed).imag
    factors = np.abs(points[:, None] - points).sum(axis=1) / np.maximum(np.abs(moments), 1e-15)
    best = int(factors.argmin())
    forces = _directions(1j * np.sign(moments[best]) * (points - points[best]))
    forces[best] = factors[best] * pushed - forces.sum()
    # If that rivet can carry what is left over, the static theorem confirms the mechanism.
    if abs(forces[best]) <= 1 + 1e-9:
        return Collapse(complex(rivets[best]), best, tuple(map(complex, forces)))

    slide, turn = _best_motion(points, load, float(factors[best]))
    centre = 1j * slide / turn * radius if abs(turn) * FAR > abs(slide) else None
    return Collapse(centre, None, tuple(map(complex, _directions(slide + 1j * turn * points))))


def _directions(velocities: NDArray[np.complex128]) -> NDArray[np.complex128]:
    directions: NDArray[np.complex128] = velocities / np.maximum(np.abs(velocities), 1e-300)
    return directions


def _best_motion(points: NDArray[np.complex128], load: NDArray[np.float64], to_beat: float) -> tuple[complex, float]:
    """Minimises the rivets' work over the motions in which the load does unit work."""
    from scipy.optimize import minimize

    free = np.linalg.svd(load[None, :])[2][1:]

    def work(shift: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        across, up, turn = load + shift @ free
        velocities = complex(across, up) + 1j * turn * points
        ways = _directions(velocities)
        slope = np.array([ways.real.sum(), ways.imag.sum(), (points.conj() * ways).imag.sum()])
        return float(np.abs(velocities).sum()), free @ slope

    found = minimize(work, np.zeros(2), jac=True, method="BFGS", options={"gtol": 1e-7})
    shift = found.x
    if found.fun > to_beat or np.abs(found.jac).max() > 1e-4:
        # The gradient method can stall at a kink beside the minimum.
        shift = minimize(lambda z: work(z)[0], shift, method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12}).x
    across, up, turn = load + shift @ free
    return complex(across, up), float(turn)
