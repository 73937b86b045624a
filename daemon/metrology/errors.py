"""The one error of this package."""


class MetrologyError(ValueError):
    """An input or a model that gives no budget. The message names the place and the cause."""
