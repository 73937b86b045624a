"""A vehicle's facts in words, as in `turbocharged; first registered 01.05.2007`."""

from collections.abc import Mapping

from .wording import Words

_NAMED = ("engine", "class")
_FLAGS = ("carburettor", "automatic")
_AS_THEY_STAND = ("category", "model_year")
_UNITS = {
    "power_kw": "kW",
    "rated_rpm": "rpm",
    "governed_rpm": "rpm",
    "target_rpm": "rpm",
    "odometer_km": "km",
    "cylinders": "",
    "altitude_m": "m",
}


def vehicle_facts(options: Mapping[str, object], words: Words, result_unit: str = "") -> str:
    """Describe those of the options that are facts of the vehicle. The message `engine.<key>` words each."""
    said = [words.name("engine", str(options[key])) for key in _NAMED if key in options]
    said += [words(f"engine.{key}") for key in _FLAGS if options.get(key)]
    said += [words(f"engine.{key}", value=options[key]) for key in _AS_THEY_STAND if key in options]
    if day := options.get("first_registered"):
        said.append(words("engine.first_registered", value=words.day(str(day))))
    for key, unit in (_UNITS | {"registered_value": result_unit}).items():
        if isinstance(value := options.get(key), int | float):
            said.append(words(f"engine.{key}", value=words.amount(value, unit, ".0f" if value >= 1000 else "g")))
    return "; ".join(dict.fromkeys(said))
