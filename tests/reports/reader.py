"""Redoes a printed substitution from its HTML, as a reader with a calculator would."""

import math
import re

SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
OPENERS = {"fraction": ("((", "))"), "above": ("", ")/("), "root": ("sqrt(", ")"), "radicand": ("", "")}


def as_python(html):
    text, closers, html = "", [], re.sub("<w?br>", "", html)
    for piece in re.split(r"(</?span[^>]*>)", html):
        if opened := re.fullmatch(r'<span class="(\w+)">', piece):
            text += OPENERS[opened[1]][0]
            closers.append(OPENERS[opened[1]][1])
        else:
            text += closers.pop() if piece == "</span>" else piece
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "**" + power[0].translate(SUPERSCRIPTS), text)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text)
    return text.translate(str.maketrans({"·": "*", "−": "-", "\u00a0": " ", ",": ".", ";": ",", "π": "pi"}))


def redo(equation):
    """From a Russian equation: the redone value, the printed result, and one unit of its last digit."""
    sides = [side.strip() for side in re.split(r"(?<!class)=", equation.replace("=<br>=", "="))]
    number, power = re.match(r"(-?[\d.]+)(?:\*10\*\*(-?\d+))?", as_python(sides[3] if sides[3:] else sides[2])).groups()
    scale = 10.0 ** int(power or 0)
    redone = eval(as_python(sides[2]) if sides[3:] else number, {"sqrt": math.sqrt, "pi": math.pi})
    return redone, float(number) * scale, 10.0 ** -len(number.partition(".")[2]) * scale
