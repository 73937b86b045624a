"""Measurement models from the text of a budget file."""

import pytest

from sootline.config import documents
from sootline.daemon.metrology.model_specs import ModelSpec


def model(text):
    return documents.parse(text, "model.yaml").validate(ModelSpec).build()


def budget(inputs, formula="x", rest=""):
    """Of one output, `y`. `inputs` is the inside of a YAML mapping."""
    return model(f"inputs: {{{inputs}}}\noutputs: {{y: '{formula}'}}\n{rest}").budget("y")


def printed(figure):
    """Equal to any number that rounds to this printed figure."""
    digits, _, exponent = figure.partition("e")
    return pytest.approx(float(figure), abs=0.5001 * 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2])))
