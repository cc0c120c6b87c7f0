"""Texts of the greatest size allowed, each of a kind that a careless pattern or loop would take minutes over."""

SIZE = 190_000
HEAD = "given: a | | A | 2\n"
TABLE = "table: T\nmeasure: x | | | " + "; ".join(map(str, range(1, 201))) + "\n"
NAMES = "".join(f"given: name_{number} | mm | | 1\n" for number in range(250))


def filled(piece, before="", after=""):
    return HEAD + before + piece * ((SIZE - len(before)) // len(piece.encode())) + after


def nested(form, depth, inner="a"):
    for _ in range(depth):
        inner = form.replace("@", inner)
    return inner


RUNS = [
    *" \r\t$*_[(|;{\\-1a",
    "a_",
    "1 ",
    "\\frac{",
    "*a ",
    "](",
    "![",
    "<a",
    "`a``",
    "fig. 1 ",
    "a'",
    "_{",
    "^(",
    ". ",
]
PLACES = {
    "prose": ("x", "x"),
    "formula": ("$$x", "x$$"),
    "label": ("given: b | | $x", "x$ | 1"),
    "value": ("given: b | | | 1", "x"),
    "range": ("given: b | | | 1 | 1", "x"),
    "name": ("find: b", "! = 1"),
    "unit": ("given: b | m", "x"),
    "drawing": ("drawing: glue-lap | | x", "x"),
    "column": ("table: T\nmeasure: x | | | 1", "x\nend"),
    "heading": ("reference: R\nr | x", "x\nq | 1\nend"),
}
AWKWARD = {
    "broken lines": filled("a\n"),
    "paragraphs": filled("A.\n"),
    "near misses": filled("qq: a|b\n"),
    "stray ends": filled("end\n"),
    "quoted values": filled("{a}"),
    "unknown values": HEAD + NAMES + "".join(f"{{nam_{number}}}" for number in range(15_000)),
    "unknown names": HEAD
    + NAMES
    + "".join(f"find: y_{n} = " + "+".join(f"nm{n}_{m}" for m in range(70)) + "\n" for n in range(240)),
    "glued names": HEAD + "".join(f"find: y_{n} = " + "+".join(["a" * 40] * 45) + "\n" for n in range(95)),
    "long sums": HEAD + "".join(f"find: y_{n} = " + "+".join("a" * 900) + "\n" for n in range(100)),
    "chain of steps": "given: y_0 | | | 1\n" + "".join(f"find: y_{n + 1} = y_{n} + y_{n}/9\n" for n in range(499)),
    "chained conditions": HEAD + "find: y = " + nested("if(0<@<9;1;2)", 29),
    "nested roundings": HEAD + "find: y = " + nested("up(@/3)", 29),
    "nested statistics": TABLE + "end\nfind: y = " + nested("mean(x+@)", 29, "1"),
    "nested failing statistics": TABLE + "end\nfind: y = if(1<2;1;" + nested("mean(x+@)", 25, "1/0") + ")",
    "nested empty statistics": TABLE + "find: y = " + nested("sum(previous(x)+@)", 14, "1") + "\nend",
    "quoted columns": filled("{x}", TABLE + "end\n"),
    "tower of powers": HEAD + "find: y = " + "^".join("9" * 50),
    "tower of units": "given: a | in | | 2\nfind: y = " + nested("(@)^99", 29),
    "many tables": "table: T\nend\n" * 499 + "\n" * SIZE,
    "many options": HEAD
    + "given: c | "
    + ";".join(map(str, range(15_000)))
    + " | | 1 | "
    + ";".join(map(str, range(15_000))),
    "wide text table": HEAD + "a|" * 40_000 + "\n" + "a|b\n" * 25_000,
}
