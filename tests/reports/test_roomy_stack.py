import resource

import pytest

from reports.roomy_stack import with_roomy_stack


def descend(depth):
    return descend(depth - 1) if depth else 0


def pages_mapped_by_many_descents():
    before = resource.getrusage(resource.RUSAGE_THREAD).ru_minflt
    for _ in range(200):
        descend(500)
    return resource.getrusage(resource.RUSAGE_THREAD).ru_minflt - before


@pytest.mark.skipif(not hasattr(resource, "RUSAGE_THREAD"), reason="needs Linux")
def test_deep_calls_get_their_memory_once_and_not_on_every_descent():
    assert with_roomy_stack(pages_mapped_by_many_descents) < 200
