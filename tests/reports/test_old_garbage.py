import gc
import weakref

from reports.pdf import html_to_pdf


class Cycle:
    def __init__(self):
        self.itself = self


def test_what_outlives_a_render_is_freed_by_later_ones():
    html_to_pdf("Warm")
    gc.collect()
    held = Cycle()
    html_to_pdf("A")
    gone = weakref.ref(held)
    del held
    for _ in range(12):
        html_to_pdf("A")
    assert gone() is None
