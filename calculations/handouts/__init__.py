"""The handout language: a teacher's text becomes the same `Problem` as a built-in one. See docs/handouts.md."""

from calculations.handouts.faults import Fault, HandoutError
from calculations.handouts.problems import Findings, check_handout, compile_handout
from calculations.handouts.text.lines import language_of

__all__ = ["Fault", "Findings", "HandoutError", "check_handout", "compile_handout", "language_of"]
