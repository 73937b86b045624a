import pytest

from sootline.daemon.reports import budget_contents

from support.reports import MARKUP, Page, pdf_pages

MODEL = """
inputs:
  N: {readings: [13.6, 16.88, 17.9, 16.88], components: [{expanded: 2.0, coverage_factor: 2}]}
outputs:
  K: {model: "-log(1 - N/100) / 0.43", unit: 1/m}
"""
SUM = "inputs: {a: {value: 1, components: [{standard: 0.1}]}}\noutputs: {y: {model: 2 * a}}"


def test_a_model_is_reported_with_its_budget_and_its_monte_carlo_check(sootline, write, tmp_path):
    model = write("model.yaml", f"title: '{MARKUP}'" + MODEL)
    assert sootline("budget", model, "--trials", "20000", "-o", tmp_path / "k.pdf", "--lang", "uk").status == 0
    text = " ".join(pdf_pages((tmp_path / "k.pdf").read_bytes()))
    wanted = (
        MARKUP,
        "K = (0,414 ± 0,084) м⁻¹",
        "u = 0,0380711",
        "k = 2,2118",
        "Симетричний інтервал",
        "Кінець протоколу",
    )
    assert [each for each in wanted if each not in text] == []


def test_correlations_are_stated(sootline, tmp_path):
    sootline("budget", "gum-h2", "-o", tmp_path / "h2.html")
    text = Page((tmp_path / "h2.html").read_bytes()).text
    assert all(each in text for each in ("r(X, Z) = 0.993", "r(R, X) = -0.588", "r(V, I) = -0.355"))


@pytest.mark.parametrize(("rows", "in_full"), [(2, True), (30, False)])
def test_a_table_gets_a_row_for_each_point_and_a_short_one_its_budgets(sootline, write, tmp_path, rows, in_full):
    table = write("points.csv", "a\n" + "".join(f"{value}\n" for value in range(1, rows + 1)))
    sootline("budget", write("sum.yaml", SUM), "--table", table, "-o", tmp_path / "sum.html")
    text = Page((tmp_path / "sum.html").read_bytes()).text
    assert f"{rows} {2 * rows}.00 ± 0.40" in text
    assert ("Sensitivity" in text) == in_full


def test_a_table_too_long_for_a_report_is_refused(sootline, write, tmp_path, monkeypatch):
    monkeypatch.setattr(budget_contents, "_MOST_RESULTS", 2)
    table = write("points.csv", "a\n1\n2\n3\n")
    ran = sootline("budget", write("sum.yaml", SUM), "--table", table, "-o", tmp_path / "sum.pdf")
    assert (ran.status, "--csv" in ran.err) == (2, True)


def test_an_output_with_no_uncertainty_is_reported(sootline, write, tmp_path):
    model = write("exact.yaml", "inputs: {a: {value: 0}}\noutputs: {y: {model: 2 * a}}")
    assert sootline("budget", model, "--trials", "1000", "-o", tmp_path / "exact.pdf").status == 0
    assert "y = (0 ± 0)" in pdf_pages((tmp_path / "exact.pdf").read_bytes())[0]
