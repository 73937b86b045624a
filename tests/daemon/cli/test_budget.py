import csv
import io
import math

import pytest
from pytest import approx

from sootline.config.documents import shipped_names
from sootline.daemon.metrology.chains import MAX_OUTPUTS
from sootline.daemon.metrology.models import MAX_INPUTS
from sootline.daemon.uncertainty import load_model

from support.models import printed

FILE = """\
coverage_probability: 0.95
inputs:
  p: {value: 100.9, unit: kPa, components: [{half_width: 0.067}, {scale_division: 0.1}]}
  N: {readings: [13.6, 16.88, 17.9, 16.88], components: [{expanded: 2.0, coverage_factor: 2}]}
  a: {value: 1.0, components: [{standard: 0.1, dof: 8}]}
  b: {value: 2.0, components: [{half_width: 0.2, distribution: triangular}]}
  c: {value: 3.0, components: [{standard: 0.1}]}
correlations: [[b, c, 0.5]]
outputs:
  K: {model: "-log(1 - N/100) / 0.43", unit: 1/m}
  y: {model: "a * K + b / c"}
"""


def codes(holder):
    return [each["code"] for each in holder["warnings"]]


def rows_of(ran):
    return list(csv.DictReader(io.StringIO(ran.out)))


def test_json(sootline, write):
    document = sootline("budget", write("m.yaml", FILE), "--json").json
    k, y = document["outputs"].values()
    assert (document["format"], codes(document)) == (1, ["inputs_unused"])
    assert (k["text"], k["dof"]) == ("K = (0.414 ± 0.082) m⁻¹", printed("13.745"))
    b, c = 0.2 / math.sqrt(6) / 3, -0.1 * 2 / 9
    assert y["standard_uncertainty"] == approx(math.sqrt(0.0380711**2 + 0.0414210**2 + b * b + c * c + b * c), rel=1e-5)
    assert [(row["input"], row["type"], row["dof"]) for row in y["rows"]] == [
        *(("N", "A", 3), ("N", "B", None), ("a", "B", 8), ("b", "B", None), ("c", "B", None))
    ]
    assert document["output_correlations"] == [["K", "y", approx(0.0380711 / y["standard_uncertainty"], rel=1e-5)]]


def test_monte_carlo_is_seeded(sootline):
    first, again, other = (
        sootline("budget", "k_from_n", "--trials", 200_000, "--json", *seed).json["outputs"]["K"]["monte_carlo"]
        for seed in ((), ("--monte-carlo",), ("--seed", 2))
    )
    assert first == again != other
    assert (first["trials"], first["interval"]) == (200_000, approx([0.315718, 0.517059], abs=0.002))
    assert first["statement"]["message"].startswith("The first-order result does not hold")


def test_a_zero_sensitivity_is_warned_of_and_monte_carlo_shows_the_spread(sootline, write):
    path = write("m.yaml", "inputs: {x: {value: 0, components: [{standard: 10}]}}\noutputs: {y: {model: x**2}}")
    assert "misleads" in sootline("budget", path).out
    shown = sootline("budget", path, "--trials", 10_000).out
    assert "█" in shown
    assert "does not hold" in shown


def test_one_output_at_the_edge_of_its_domain_does_not_put_the_others_in_doubt(sootline, write):
    text = "inputs: {x: {value: 1, components: [{standard: 2}]}}\noutputs: {a: log(x), b: 2*x, c: a + b}"
    outputs = sootline("budget", write("m.yaml", text), "--json").json["outputs"]
    assert [codes(each) for each in outputs.values()] == [["first_order_near_edge"], [], ["first_order_near_edge"]]


@pytest.mark.parametrize("name", shipped_names("models"))
def test_each_shipped_model_has_its_source(name):
    assert load_model(name).title
    assert load_model(name).source


def test_csv_holds_rows_and_results_and_no_formula(sootline, write):
    text = FILE.replace("{standard: 0.1}", '{name: "=1+1", standard: 0.1}')
    ran = sootline("budget", write("m.yaml", text), "--csv", "--trials", 1000)
    rows = [row for row in rows_of(ran) if row["output"] == "y"]
    assert [row["source"] for row in rows[-3:]] == ["'=1+1", "correlations", "combined"]
    assert float(rows[-3]["sensitivity"]) == approx(-2 / 9)
    assert sum(float(row["share"]) for row in rows[:-1]) == approx(1)
    assert float(rows[-1]["monte_carlo_low"]) < float(rows[-1]["estimate"]) == printed("1.08088")
    assert "No output uses p" in ran.err


def test_a_table_gives_a_budget_for_each_row(sootline, write):
    model = write("m.yaml", "inputs: {x: {components: [{standard: 1%}]}, g: 2, z: {unit: m}}\noutputs: {y: g*x, w: z}")
    table = write("t.csv", "name;x\n@first;1,0\nsecond;10\nthird;100\n")
    document = sootline("budget", model, "--table", table, "--json").json
    assert [point["y"]["standard_uncertainty"] for point in document["points"]] == approx([0.02, 0.2, 2])
    assert codes(document) == ["outputs_left_out", "columns_unused"]
    rows = rows_of(sootline("budget", model, "--table", table, "--csv"))
    assert [(row["name"], float(row["value"])) for row in rows] == [("'@first", 2), ("second", 20), ("third", 200)]
    assert "200.0 ± 4.0" in sootline("budget", model, "--table", table).out


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("N,L\n10,0.43\n120,0.43\n", "t.csv, line 3: output `K`: `log(1 - N/100)` is outside its domain at N = 120"),
        ("N,L\n10,0.43\n,0.43\n", "t.csv, line 3: `N` has no value"),
        ("opacity\n10\n", "t.csv"),
        ("N\n", "t.csv"),
    ],
)
def test_a_bad_table(sootline, write, table, message):
    ran = sootline("budget", "k_from_n", "--table", write("t.csv", table), "--json")
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


def test_a_report(sootline, tmp_path):
    assert sootline("budget", "gum-h3", "-o", tmp_path / "b.html", "--lang", "uk").status == 0
    assert "Велча" in (tmp_path / "b.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("a * K", "a * k", 11, "output `y`: unknown name `k`: it is no input or output. Did you mean `K`?"),
        ("N/100", "y/100", 10, "the outputs form a cycle: K uses y uses K"),
        ("a * K", "a * y", 11, "cycle: y uses y"),
        ("  K:", "  a:", 11, "`a` is both an input and an output"),
        ("standard: 0.1}", "standard: -0.1}", 7, "cannot be negative"),
        ("13.6, 16.88, 17.9, 16.88", "13.6", 4, "a single reading"),
        ("c, 0.5]", "c, 1.5]", 8, "1.5 is impossible"),
        ("c, 0.5]", "c, 0.9], [a, b, 0.9], [a, c, -0.9]", 8, "impossible together"),
        ("c, 0.5]", "c, 0.5], [c, b, 0.4]", 8, "given already"),
        ("c, 0.5]", "d, 0.5]", 8, "unknown input `d`"),
        ("c, 0.5]", "c]", 8, "two inputs and their coefficient"),
        ("correlations: [[b, c, 0.5]]", "paired: [N, a]", 8, "`a` has no readings to pair"),
        ("correlations: [[b, c, 0.5]]", "lines: [{intercept: a, slope: m, x: [1], y: [1]}]", 8, "an input already"),
        ("N/100", "N/10", 10, "outside its domain at N = 16.315"),
        ("a * K", "sqrt(a - 1)", 11, "no finite sensitivity to `a`"),
        ("a * K", "9**9**9**9", 11, "overflows"),
        pytest.param("a * K", "(" * 1000 + "a" + ")" * 1000, 11, "too deep", id="deep"),
        ("a * K", "__import__('os').getcwd()", 11, "unknown function"),
        ("0.95", "95", 1, "for 95 % write 0.95"),
        ("value: 3.0, ", "value: 3.0, standard: 1, ", 7, "list of components"),
        ("  p:", "  p-1:", 3, "Rename it"),
        pytest.param("  p:", "".join(f"  x{i}: 1\n" for i in range(MAX_INPUTS)) + "  p:", 2, "may have", id="inputs"),
        pytest.param(
            "  y:", "".join(f"  y{i}: a\n" for i in range(MAX_OUTPUTS)) + "  y:", 9, "too large", id="outputs"
        ),
    ],
)
def test_a_mistake_is_named_with_its_line(sootline, write, old, new, line, message):
    ran = sootline("budget", write("m.yaml", FILE.replace(old, new)), "--json")
    assert (ran.status, ran.out) == (2, "")
    assert f"m.yaml, line {line}: " in ran.err
    assert message in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("k_from_m", "Did you mean `k_from_n`"),
        ("k_from_n --trials 1000000000000", "--trials: the number of trials"),
        ("k_from_n --trials 0", "--trials: the number of trials"),
        ("k_from_n --json --csv", "Choose one"),
        ("k_from_n -o budget.doc", ".pdf"),
    ],
)
def test_bad_usage(sootline, arguments, message):
    ran = sootline("budget", *arguments.split())
    assert (ran.status, ran.out) == (2, "")
    assert message in ran.err


def test_an_uncertainty_beside_the_value_is_shown_its_place(sootline, write):
    ran = sootline("budget", write("m.yaml", "inputs: {a: {value: 2, uncertainty: 0.1}}\noutputs: {y: a}"))
    assert (ran.status, "components: [{standard: 0.1}]" in ran.err) == (2, True)


@pytest.mark.parametrize(
    ("last", "text"),
    [("1.7000000000000002", "y = (1.7 ± 0)"), ("1.700000000003", "y = (1.7000000000010 ± 0.0000000000045)")],
)
def test_a_floats_last_bit_is_no_scatter(sootline, write, last, text):
    path = write("m.yaml", f"inputs: {{a: {{readings: [1.7, 1.7, {last}]}}}}\noutputs: {{y: a}}")
    assert sootline("budget", path, "--json").json["outputs"]["y"]["text"] == text


def test_a_table_past_the_limit_of_rows_is_refused(sootline, write, monkeypatch):
    monkeypatch.setattr("sootline.daemon.reports.budget_document.MAX_ROWS", 300)
    at_the_limit = sootline("budget", "k_from_n", "--table", write("a.csv", "N\n" + "40\n" * 300), "--json")
    assert len(at_the_limit.json["points"]) == 300
    ran = sootline("budget", "k_from_n", "--table", write("b.csv", "N\n" + "40\n" * 301), "--json")
    assert (ran.status, ran.out, "limit of 300 rows" in ran.err) == (2, "", True)
