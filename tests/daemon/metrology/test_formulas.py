import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sootline.daemon.metrology.errors import MetrologyError
from sootline.daemon.metrology.formulas import Formula
from sootline.daemon.metrology.grammar import MAX_DEPTH, MAX_LENGTH
from sootline.daemon.metrology.operations import FUNCTIONS


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2**2", -4),
        ("2**3**2", 512),
        ("2**-1", 0.5),
        ("2**-1*4", 2),
        ("8 / 4 / 2", 1),
        ("8 - 4 - 2", 2),
        ("2 + 3 * 4", 14),
        ("+-+2", -2),
        ("1e-3 + .5 + 2. + 010", 12.501),
        ("(-2)**3", -8),
        ("min(3, 1, 2) + max(1, 2, 5, 4)", 6),
        ("1 +\n 2", 3),
    ],
)
def test_arithmetic(text, value):
    assert Formula(text).evaluate({}) == (approx(value), {})


@pytest.mark.parametrize("name", ["lambda", "in", "ΔK", "µ", "тиск", "e", "min", "x_1"])
def test_any_word_may_be_a_name(name):
    assert Formula(f"2 * {name}").evaluate({name: 3.0}) == (6, {name: 2})


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_agrees_with_its_slope_and_with_its_array_form(name):
    formula = Formula(f"{name}({', '.join(['x', '0.9 - x'][: len(FUNCTIONS[name].slopes)])})")
    value, gradient = formula.evaluate({"x": 0.4})
    before, at, after = formula.evaluate_many({"x": np.array([0.4 - 1e-6, 0.4, 0.4 + 1e-6])})
    assert (value, gradient["x"]) == (approx(at, rel=1e-12), approx((after - before) / 2e-6, rel=1e-7))


@pytest.mark.parametrize(
    ("text", "x", "slope"), [("x**2", -3, -6), ("x**2", 0, 0), ("x**0", 0, 0), ("0**x", 2, 0), ("tanh(x)", 1000, 0)]
)
def test_slopes_at_awkward_points(text, x, slope):
    assert Formula(text).evaluate({"x": x})[1] == {"x": slope}


def test_a_long_sum_has_no_depth():
    names = [f"x{i}" for i in range(5000)]
    value, gradient = Formula(" + ".join(f"2 * {name}" for name in names)).evaluate(dict.fromkeys(names, 1.0))
    assert (value, gradient) == (10000, dict.fromkeys(names, 2))


def test_nesting_up_to_the_limit():
    assert Formula("abs(" * MAX_DEPTH + "x" + ")" * MAX_DEPTH).evaluate({"x": 2.0})[0] == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9**9**9**9", "`9**9**9` overflows"),
        ("1e308 * 10", "overflows"),
        ("exp(1000)", "`exp(1000)` overflows"),
        ("1e999", "overflows"),
        pytest.param("9" * 5000, "overflows", id="digits"),
        pytest.param("(" * 10_000 + "x" + ")" * 10_000, "too deep", id="brackets"),
        pytest.param("-" * 10_000 + "x", "too deep", id="signs"),
        pytest.param("x**" * 10_000 + "x", "too deep", id="powers"),
        pytest.param("x+" * MAX_LENGTH + "x", "longer than", id="length"),
        ("1 + log(1 - x)", "`log(1 - x)` is outside its domain at x = 2: it takes the log of -1"),
        ("1 / (x - 2)", "divides by zero"),
        ("(-x)**0.5", "outside its domain"),
        ("soot_from_n(50 * x)", "above the table"),
        ("x^2", "Write a power as `**`"),
        ("max(x, 0,5)", "`0,5` would be read as two arguments"),
        ("0,43 * x", "decimals with a point"),
        ("max(x)", "two or more arguments"),
        ("log(x, 10)", "one argument"),
        ("ln(x)", "Write `log`"),
        ("SQRT(x)", "Did you mean `sqrt`"),
        ("2x", "has `x` at character 2"),
        ("(x", "ends where"),
        ("", "ends where"),
        ("__import__('os')", "unknown function"),
        ("x.real", "has `.`"),
        ("[x for x in x]", "has `[`"),
        ("x if x else 1", "has `if`"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(MetrologyError, match=re.escape(message)) as error:
        Formula(text).evaluate({"x": 2.0})
    assert len(str(error.value)) < 250


@given(st.lists(st.sampled_from([*"x0 9.e+-*/(),²", "**", "log(", "max(", "acos(", "1e308"]), max_size=12))
def test_any_text_gives_a_finite_value_or_a_clear_error(pieces):
    try:
        formula = Formula("".join(pieces))
        value, _ = formula.evaluate(dict.fromkeys(formula.names, 0.5))
    except MetrologyError as error:
        assert str(error).endswith((".", "?", "…"))
    else:
        assert math.isfinite(value)
