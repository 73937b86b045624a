"""A result is worded from its keys, and a unit is found by its spelling in the document."""

import pytest

from sootline.config import messages
from sootline.daemon.reports.wording import Words

UKRAINIAN = Words("uk")


def result(text, value, expanded, quantity="k", unit="1/m", **more):
    return {"quantity": quantity, "unit": unit, "value": value, "expanded_uncertainty": expanded, "text": text, **more}


def test_the_numbers_come_from_the_keys_whatever_the_text_looks_like():
    stored = result("K: 9.9 plus or minus 9.9", 0.41475, 0.0812)
    assert UKRAINIAN.statement(stored) == "k = (0,415 ± 0,081) м⁻¹"
    assert UKRAINIAN.interval(stored) == "0,415 ± 0,081"


def test_a_symbol_that_looks_like_a_statement_stays_whole():
    stored = result("y = (1 ± 2) = (3.00 ± 0.50) m", 3.0, 0.5, "y", "m")
    assert UKRAINIAN.statement(stored) == "y = (1 ± 2) = (3,00 ± 0,50) м"


def test_a_lower_bound_keeps_its_sign_also_with_no_uncertainty():
    stored = result("HC idle ≥ (2000 ± 0) ppm", 2000.0, 0.0, "hc_idle", "ppm", lower_bound=True)
    assert UKRAINIAN.interval(stored) == "≥ 2000"
    assert UKRAINIAN.statement(stored) == "HC х.х. ≥ (2000 ± 0) млн⁻¹"


def test_rewording_the_english_costs_no_other_language_its_units_or_symbols(monkeypatch):
    catalogue = messages.catalogue
    reworded = {**catalogue("en"), "unit.rpm": "min⁻¹", "symbol.co_idle": "CO at idle"}
    monkeypatch.setattr(messages, "catalogue", lambda language: reworded if language == "en" else catalogue(language))
    assert (Words().unit("rpm"), UKRAINIAN.unit("rpm")) == ("min⁻¹", "об/хв")
    assert UKRAINIAN.symbol(result("CO idle = (0.40 ± 0.10) %", 0.4, 0.1, "co_idle", "%")) == "CO х.х."


def test_every_unit_of_the_catalogue_is_reached_by_its_spelling():
    spellings = {code: text for code, text in messages.catalogue("en").items() if code.startswith("unit.")}
    assert {code: UKRAINIAN.unit(text) for code, text in spellings.items()} == {
        code: messages.catalogue("uk")[code] for code in spellings
    }


@pytest.mark.parametrize("unit", ["nm", "kw", "°C", "{x}", ""])
def test_any_other_unit_stays_as_it_is(unit):
    assert UKRAINIAN.unit(unit) == unit
