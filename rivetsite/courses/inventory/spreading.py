"""Generating variants on real specimens: the sizes are theirs, and the rest is drawn."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from calculations.generator.search import Pools, TooNarrow, generate, usual_pools
from calculations.problem import Problem
from rivetsite.courses.handouts.carrying import Typed
from rivetsite.courses.inventory.shelf import built_on, values_for
from rivetsite.courses.models import Piece
from rivetsite.courses.tasks import TeachersTask


class Unsuited(Exception):
    def __init__(self, piece: Piece, found: int, narrow: TooNarrow) -> None:
        self.piece, self.found, self.narrow = piece, found, narrow


def _share(total: int, parts: int, place: int) -> int:
    return total // parts + (place < total % parts)


def _fixed(problem: Problem, pools: Pools, own: Mapping[str, str]) -> Pools:
    """The example stands in for unknown sizes, or else any usual sizes that go with the known ones."""
    task = TeachersTask(0, problem, dict(own))
    fixed = {key: [text] for key, text in task.with_samples.items()}
    if not problem.source and problem.read(task.with_samples).errors.keys() & own.keys():
        fixed |= {key: pool for key, pool in usual_pools(problem).items() if key in task.unknown}
    return {**pools, **fixed}


def spread(
    pieces: Sequence[Piece],
    tasks: Sequence[tuple[Problem, Pools]],
    count: int,
    *,
    failing: int,
    seed: int,
    tolerance: float,
    existing: Sequence[list[Typed]],
) -> list[tuple[Piece, list[Typed]]]:
    """The specimens take turns, so that neighbours in the list get different ones. Raises Unsuited."""
    keys, taken = [problem.key for problem, _pools in tasks], list(existing)
    by_piece: list[list[tuple[Piece, list[Typed]]]] = []
    for place, piece in enumerate(pieces[:count]):
        own, wanted = values_for(piece, keys), _share(count, len(pieces), place)
        fixed = [(problem, _fixed(problem, pools, each)) for (problem, pools), each in zip(tasks, own, strict=True)]
        # A specimen may be too strong or too weak for the loads to give both verdicts.
        for fails in dict.fromkeys((_share(failing, len(pieces), place), 0, wanted)):
            try:
                drawn = generate(
                    fixed, wanted, failing=fails, seed=seed + place, tolerance=tolerance, existing=taken, as_built=True
                )
                break
            except TooNarrow as error:
                narrow = error
        else:
            raise Unsuited(piece, sum(map(len, by_piece)) + narrow.found, narrow)
        taken += drawn
        by_piece.append([(piece, built_on(piece, keys, variant)) for variant in drawn])
    return [each for turn in zip_longest(*by_piece) for each in turn if each]
