from calculations.problems import get_problem
from rivetsite.courses.input_fields import MAX_TYPED_LENGTH, bound_inputs, typed_from

PROBLEM = get_problem("truss-gusset")


def test_text_is_kept_as_typed_but_for_nuls_and_excess_length():
    data = {"task1-d": " 2\0 см ", "task1-n": "1" * 10**5, "task0-pitch": "60", "task1-force": "500"}
    typed = typed_from(data, PROBLEM.measured, "task1")
    assert (typed["d"], len(typed["n"]), typed["pitch"]) == (" 2 см ", MAX_TYPED_LENGTH, "")
    assert "force" not in typed


def test_a_blank_field_is_an_error_only_when_asked():
    typed = {"d": "abc", "n": "12", "pitch": " "}

    def marked(show_missing):
        fields = bound_inputs(PROBLEM.measured, typed, PROBLEM.read(typed), "task0", show_missing=show_missing)
        return {field.input.key for field in fields if field.error}

    assert marked(False) == {"d"}
    assert marked(True) == {"d", "pitch", "gusset_thickness", "gusset_width"}
