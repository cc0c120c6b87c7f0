"""Spares WeasyPrint work that it would repeat. Nothing here may change a page: a test compares the pixels.

Reports share most of their text, so lines that were broken and shaped once are remembered. The rest are short cuts
through general code, for the simple cases that a report is made of. They reach into WeasyPrint's private parts, so
only `reports.shortcuts` imports them, after it has checked the version.
"""

import re
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from weasyprint import css, svg
from weasyprint.css.properties import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES
from weasyprint.layout import inline, preferred
from weasyprint.text import line_break

from reports.shortcuts import REMEMBERED

_split_first_line, _reactivate = line_break.split_first_line, line_break.Layout.reactivate
_compute, _draw_path = css.ComputedStyle.__missing__, svg.TAGS["path"]

_TEXT_PROPERTIES = [
    *(name for name in INITIAL_VALUES if name.startswith(("font_", "hyphen"))),
    *("lang", "direction", "white_space", "overflow_wrap", "word_break", "word_spacing", "letter_spacing"),
    *("tab_size", "text_decoration_line"),
]
# Where no rule names them, these are just the parent's value or the initial one.
_PLAIN = {
    name
    for name in INITIAL_VALUES
    if not name.startswith("text_decoration_")
    and name not in ("page", "position", "float", "display")
    and (name in INHERITED or name not in INITIAL_NOT_COMPUTED)
}
_STRAIGHT = re.compile(r"(?:[ML]-?[\d.]+ -?[\d.]+|Z)+")


class _Recent:
    def __init__(self) -> None:
        self._items: OrderedDict[Hashable, Any] = OrderedDict()

    def get(self, key: Hashable, make: Callable[[], Any]) -> Any:
        if key in self._items:
            self._items.move_to_end(key)
        else:
            self._items[key] = make()
            if len(self._items) > REMEMBERED:
                self._items.popitem(last=False)
        return self._items[key]


def _text_style(style: Any) -> str:
    if not hasattr(style, "text_style"):
        style.text_style = repr([style[name] for name in _TEXT_PROPERTIES])
    key: str = style.text_style
    return key


def _computed_plainly(style: Any, name: str) -> Any:
    """Reports use no logical properties, such as margin-inline, which would stand in for physical ones."""
    if name in _PLAIN and name not in style.cascaded and style.parent_style is not None:
        value = style[name] = style.parent_style[name] if name in INHERITED else INITIAL_VALUES[name]
        return value
    return _compute(style, name)


def _draw_straight_path(picture: Any, node: Any, font_size: float) -> None:
    """Hatching, outlines and QR codes are straight lines with no markers, and PDF spells those almost as SVG does."""
    commands = node.get("d", "")
    if _STRAIGHT.fullmatch(commands):
        operators = re.sub(r"([ML])([^MLZ]+)", r"\2 \1\n", commands).replace("Z", "h\n")
        picture.stream.stream.append(operators.lower().rstrip().encode())
    else:
        _draw_path(picture, node, font_size)


class Patches:
    """Belongs to one font configuration."""

    def __init__(self) -> None:
        self._lines, self._runs = _Recent(), _Recent()

    def _split(self, text: str, style: Any, context: Any, *args: Any, **options: Any) -> tuple[Any, ...]:
        key = (text, _text_style(style), args, tuple(options.items()))
        layout, *metrics = self._lines.get(key, lambda: _split_first_line(text, style, context, *args, **options))
        # Justifying a line changes its layout.
        own = object.__new__(type(layout))
        vars(own).update(vars(layout))
        return own, *metrics

    def _shape(self, layout: Any, style: Any) -> None:
        def shaped() -> dict[str, Any]:
            _reactivate(layout, style)
            return {name: value for name, value in vars(layout).items() if name not in ("style", "max_width")}

        key = (layout.text, _text_style(style), layout.justification_spacing)
        vars(layout).update(self._runs.get(key, shaped), style=style)

    @contextmanager
    def applied(self) -> Iterator[None]:
        with ExitStack() as undo:
            for owner, name, shortcut in (
                *((module, "split_first_line", self._split) for module in (line_break, inline, preferred)),
                (line_break.Layout, "reactivate", lambda *args: self._shape(*args)),
                (css.ComputedStyle, "__missing__", _computed_plainly),
                (svg, "TAGS", svg.TAGS | {"path": _draw_straight_path}),
            ):
                undo.callback(setattr, owner, name, getattr(owner, name))
                setattr(owner, name, shortcut)
            yield
