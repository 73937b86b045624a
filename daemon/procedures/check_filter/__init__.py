"""The check of a smoke meter with a filter of known absorption."""

from ..base import Definition
from .machine import FilterCheck, FilterProfile

DEFINITION = Definition("check-filter", FilterProfile, FilterCheck, needs=["smoke"])
