"""Budget files, shipped or a user's. The engine knows nothing of files, so its errors get their lines here."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...config import documents
from ...config.documents import Document
from ..metrology.errors import MetrologyError
from ..metrology.model_specs import ModelSpec
from ..metrology.models import Model


@dataclass(frozen=True)
class BudgetFile:
    name: str
    document: Document
    model: Model


def load_budget_file(name: str | Path) -> BudgetFile:
    """Load a shipped model by its name, or else the file of that path."""
    document = documents.load(name if isinstance(name, Path) else documents.find("models", name, "model"))
    with placed_in(document):
        return BudgetFile(str(name), document, document.validate(ModelSpec).build())


def load_model(name: str | Path) -> Model:
    return load_budget_file(name).model


@contextmanager
def placed_in(document: Document) -> Iterator[None]:
    try:
        yield
    except MetrologyError as error:
        raise document.error(error.keys, str(error)) from None
