"""What is special to each procedure's output. A procedure's definition names its renderer, as `pages`."""

from ...procedures import catalog
from ...procedures.definition import imported
from .base import Pages
from .standard import StandardPages


def pages_for(procedure: str) -> Pages:
    """Find a procedure's renderer. A stored test can still be shown after its procedure's package is removed."""
    definition = catalog.definitions().get(procedure)
    if definition and definition.pages:
        pages: Pages = imported(definition.pages)
        return pages
    return StandardPages(definition.shown if definition else ())
