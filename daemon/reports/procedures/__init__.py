"""What is special to each procedure's output: a module named after it, which offers `PAGES`."""

from importlib import import_module

from .base import Pages


def pages_for(procedure: str) -> Pages:
    pages: Pages = import_module(f"{__name__}.{procedure.replace('-', '_')}").PAGES
    return pages
