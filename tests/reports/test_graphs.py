import math
import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pypdfium2
import pytest
from django.utils import translation

from calculations.blocks import Axis, Curve, Graph
from calculations.markup import literal
from calculations.units import RATIO
from reports.drawings.kit.canvas import Canvas
from reports.graphs import draw_graph, draw_overlaid
from reports.pdf import html_to_pdf

WORDS = ("load", "угол", "закручивания", "of the specimen", "$l_{0}$", "<b>&", "Щ" * 60, "\x00\n", literal("$"))


def axis(symbol, label="", unit=""):
    return Axis(symbol, label, replace(RATIO, label=unit))


def least_squares(points):
    xs, ys = ([Fraction(value) for value in column] for column in zip(*points, strict=True))
    n = len(xs)
    products = sum(x * y for x, y in zip(xs, ys, strict=True))
    slope = (n * products - sum(xs) * sum(ys)) / (n * sum(x * x for x in xs) - sum(xs) ** 2)
    return float(slope), float((sum(ys) - slope * sum(xs)) / n)


def simple(xs, ys, line=None):
    curve = Curve(axis("φ", "Twist", "rad"), tuple(zip(xs, ys, strict=True)), line)
    return Graph("", "twist", "Twist", axis("M", "Torque", "N·m"), (curve,))


def random_graphs(seed, count=40):
    draw = random.Random(seed)

    def source():
        size = 10.0 ** draw.choice([0, 0, 1, 2, -2, -4, 6, 11, -120, 120])
        centre, spread = draw.choice([(1, 1), (0, 1), (-3, 1), (1, 1e-5), (-7, 1e-9), (2, 0)])
        return lambda: size * (centre + spread * draw.uniform(-1, 1))

    def label():
        return " ".join(draw.choices(WORDS, k=draw.choice([0, 1, 2, 4, 30])))

    for _ in range(count):
        x, y, unit, curves = source(), source(), draw.choice(["", "mm²", "м⁻¹", "1/s"]), []
        for index in range(draw.choice([1, 1, 2, 3, 8])):
            points = tuple((x(), y()) for _ in range(draw.choice([0, 1, 2, 5, 12])))
            fitted = len({x for x, _ in points}) > 1 and draw.random() < 0.6
            curves.append(
                Curve(axis(f"y_{{{index}}}", label(), unit), points, least_squares(points) if fitted else None)
            )
        yield Graph("", "graph", label().replace("\x00", ""), axis("x", label(), "kN"), tuple(curves))


def part(drawing, name):
    return ElementTree.fromstring(drawing.svg).find(f".//*[@data-part='{name}']")


def lines(element):
    """Each text, with ^ before what is raised."""
    found = []
    for text in element.iterfind(".//{*}text"):
        level, pieces = 0, []
        for span in text:
            level += float(span.get("dy", 0))
            pieces.append("^" * (level < -0.1) + (span.text or ""))
        found.append("".join(pieces).replace("\u00a0", " "))
    return found


def number(text):
    return Fraction(text.replace("−", "-").replace(",", ".").replace("·10^", "e"))


def shapes(element):
    """The corners of each piece of the paths; for a circle, its centre."""
    found = []
    for piece in "".join(path.get("d") for path in element.iterfind(".//{*}path")).split("M")[1:]:
        values = [float(value) for value in re.findall(r"-?[\d.]+", piece)]
        circle = [complex(values[0] + values[2], values[1])] if "a" in piece else None
        found.append(circle or list(map(complex, values[::2], values[1::2])))
    return found


def ticks(drawing, name):
    """Each tick's value, as a reader takes it from the label and the title, and its place."""
    power = re.search(r"10\^(−?\d+)", " ".join(lines(part(drawing, f"{name}-title"))))
    factor = Fraction(10) ** number(power[1]) if power else 1
    group = part(drawing, f"{name}-ticks")
    places = [start.real if name == "x" else start.imag for start, _ in shapes(group)]
    return [(number(label) * factor, place) for label, place in zip(lines(group), places, strict=True)]


def place_of(drawing, point):
    def along(name, value):
        (low, start), *_, (high, end) = ticks(drawing, name)
        return start + float((Fraction(value) - low) / (high - low)) * (end - start)

    return complex(along("x", point[0]), along("y", point[1]))


def assert_markers_stand_right(drawing, graph):
    for index, curve in enumerate(graph.curves):
        for corners, point in zip(shapes(part(drawing, f"points-{index}")), curve.points, strict=True):
            assert abs(sum(corners) / len(corners) - place_of(drawing, point)) < 0.1


@pytest.mark.parametrize("language", ["ru", "en"])
def test_labels_never_touch_one_another_or_the_plot_and_stay_in_the_picture(language):
    for graph in random_graphs(language):
        with translation.override(language):
            drawing = draw_graph(graph)
        left, top, width, height = map(float, ElementTree.fromstring(drawing.svg).get("viewBox").split())
        corner = shapes(part(drawing, "frame"))[0][2]
        assert not any(one.touches(other) for one, other in combinations(drawing.label_boxes, 2))
        for box in drawing.label_boxes:
            assert left < box.left and box.right < left + width and top < box.top and box.bottom < top + height
            assert box.right < 0 or box.top > 0 > corner.imag
        assert 135 < drawing.width < 156 and drawing.height <= 200.01
        assert drawing.scale == "" and " style=" not in drawing.svg


def test_ticks_are_round_even_and_cover_the_readings():
    for graph in random_graphs(1):
        drawing = draw_graph(graph)
        for column, name in enumerate("xy"):
            values = [value for value, _ in ticks(drawing, name)]
            (step,) = {after - before for before, after in pairwise(values)}
            assert f"{float(step):e}"[:8] in ("1.000000", "2.000000", "5.000000")
            assert values[0] % step == 0 and 3 <= len(values) <= 11
            assert len({len(label.partition(",")[2]) for label in lines(part(drawing, f"{name}-ticks"))}) == 1
            readings = [point[column] for curve in graph.curves for point in curve.points]
            assert all(values[0] - step / 100 <= reading <= values[-1] + step / 100 for reading in readings)


def test_markers_stand_where_the_ticks_say():
    for graph in random_graphs(2):
        assert_markers_stand_right(draw_graph(graph), graph)


@pytest.mark.parametrize("values", [[1e-300, 3e-300], [1e300, -1.7e308], [5e-324, 1e300], [0, 0], [-4], range(200)])
def test_freak_readings_are_drawn_in_their_places(values):
    graph = simple(values, values[::-1])
    assert_markers_stand_right(draw_graph(graph), graph)


def test_the_printed_equation_and_the_drawn_line_are_the_least_squares_line():
    draw = random.Random(3)
    for _ in range(60):
        start, pitch = draw.choice([(0, 10), (1000, 0.01), (-5e7, 1e7), (1e-9, 1e-9)])
        level, rise = draw.choice([0, 3, -200]), draw.choice([-1, 1]) * 10 ** draw.uniform(-4, 6)
        xs = [start + pitch * row for row in range(6)]
        ys = [level + rise * draw.gauss(row, 0.2) for row in range(6)]
        slope, intercept = least_squares(list(zip(xs, ys, strict=True)))
        drawing = draw_graph(simple(xs, ys, (slope, intercept)))
        printed = re.search(r"φ = (\S+)·M ([+−]) (\S+)", " ".join(lines(part(drawing, "legend"))))
        ((one, other),) = shapes(part(drawing, "line-0"))
        corner = shapes(part(drawing, "frame"))[0][2]
        assert all(0 <= end.real <= corner.real and corner.imag <= end.imag <= 0 for end in (one, other))
        for x in xs:
            read = float(number(printed[1])) * x + float(number(printed[2] + printed[3]))
            assert read == pytest.approx(slope * x + intercept, abs=0.003 * (max(ys) - min(ys)))
            assert abs(((place_of(drawing, (x, slope * x + intercept)) - one) / (other - one)).imag) < 0.001


@pytest.mark.parametrize(
    ("ys", "line", "expected"),
    [
        ([0.00785, 0.01565], (7.8e-4, 5e-5), "φ = 7,8·10^−4·M + 5·10^−5"),
        ([-15.3456, -27.6912], (-1.23456, -3), "φ = −1,235·M − 3"),
        ([3, 6], (0.3, 4.4e-16), "φ = 0,3·M"),
        ([-10, -20], (-1, 0), "φ = −M"),
        ([-7, -7], (1e-18, -7), "φ = −7"),
        ([0, 0], (0, 0), "φ = 0"),
    ],
)
def test_an_equation_is_written_as_by_hand_with_its_units(ys, line, expected):
    first, *note = lines(part(draw_graph(simple([10, 20], ys, line)), "legend"))
    assert first == f"Twist: {expected}"
    assert " ".join(note).endswith("φ — в rad; M — в N·m")


@pytest.mark.parametrize(
    ("language", "values", "ends", "title"),
    [
        ("ru", [0.1, 0.5], ("0,0", "0,6"), "Torque M, N·m"),
        ("ru", [-4e-16, 0.5], ("0,0", "0,6"), "Torque M, N·m"),
        ("en", [-0.1, -0.5], ("−0.6", "0.0"), "Torque M, N·m"),
        ("ru", [1000.01, 1000.03], ("1000,005", "1000,035"), "Torque M, N·m"),
        ("en", [1e-6, 8e-6], ("0", "9"), "Torque M, 10^−6 N·m"),
    ],
)
def test_an_axis_starts_at_zero_where_natural_and_takes_out_a_common_power(language, values, ends, title):
    with translation.override(language):
        drawing = draw_graph(simple(values, [1, 2]))
    labels = lines(part(drawing, "x-ticks"))
    assert (labels[0], labels[-1]) == ends
    assert lines(part(drawing, "x-title")) == [title]


def test_points_with_no_line_are_joined_in_their_order_so_that_a_loop_shows():
    xs, ys = [0, 1, 2, 1, 0], [0, 1, 2, 1.5, 0.4]
    drawing = draw_graph(simple(xs, ys))
    expected = [place_of(drawing, point) for point in zip(xs, ys, strict=True)]
    assert shapes(part(drawing, "line-0"))[0] == pytest.approx(expected, abs=0.02)


def test_eight_curves_differ_in_marker_and_in_dashes():
    graph = simple([1, 2], [1, 2])
    drawing = draw_graph(replace(graph, curves=graph.curves * 8))
    assert len({ElementTree.tostring(part(drawing, f"points-{index}")[0]) for index in range(8)}) == 8
    assert len({part(drawing, f"line-{index}")[0].get("stroke-dasharray") for index in range(8)}) == 8


def test_a_curve_with_no_finite_points_says_so():
    drawing = draw_graph(simple([1], [math.inf], (1, 0)))
    assert lines(part(drawing, "legend")) == ["Twist φ: нет данных"]


def test_text_that_looks_like_markup_stays_text():
    graph = replace(simple([1], [1]), across=axis("x", literal("<a>&amp; $b_{1}$"), "$/<m>$"))
    assert lines(part(draw_graph(graph), "x-title")) == ["<a>&amp; $b_{1}$ x, $/<m>$"]


def test_a_long_label_gives_way_to_the_symbol_and_stands_in_the_legend():
    label = " ".join(["angle of twist"] * 8)
    drawing = draw_graph(replace(simple([], []), curves=(Curve(axis("φ", label, "rad"), ((1, 1),)),)))
    assert lines(part(drawing, "y-title")) == ["φ, rad"]
    assert " ".join(lines(part(drawing, "legend"))) == f"{label} φ"


def test_overlaid_versions_share_the_axes_and_the_highlighted_one_is_black_and_on_top():
    drawing = draw_overlaid([simple([1, 2], [k, 2 * k], (k, 0)) for k in (1, 5, 30)], {1})
    for index, k in enumerate((1, 5, 30)):
        version = part(drawing, f"version-{index}")
        assert shapes(version)[0] == pytest.approx([place_of(drawing, (x, k * x)) for x in (1, 2)], abs=0.02)
        assert (version[0].get("stroke") is None) == (index == 1)
    assert re.findall(r"version-(\d)", drawing.svg)[-1] == "1"
    assert "=" not in "".join(lines(part(drawing, "legend")))


def test_powers_are_raised_without_the_glyphs_that_the_font_lacks():
    canvas = Canvas()
    canvas.text(0, "4·10⁻⁶ mm², $x^{n}$ = 10³")
    assert lines(ElementTree.fromstring(canvas.finish("").svg)) == ["4·10^−6 mm², x^n = 10^3"]


def test_a_graph_reaches_the_pdf_as_text():
    drawing = draw_graph(simple([10, 20], [0.00785, 0.01565], (7.8e-4, 5e-5)))
    page = pypdfium2.PdfDocument(html_to_pdf(f"<title>Graph</title>{drawing.svg}"))[0]
    assert "φ=7,8·10−4·M+5·10−5" in "".join(page.get_textpage().get_text_range().split())
