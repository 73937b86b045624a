"""Keeps the service's memory level over months. Where the C library is not glibc, its heap is left as it is."""

import ctypes
import gc
import sys

_YOUNG_OBJECTS = 10_000  # between searches: about a megabyte, and more than the lanes' own comings and goings
_M_ARENA_MAX = -8  # malloc.h
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_GLIBC = _LIBC if hasattr(_LIBC, "gnu_get_libc_version") else None


def share_one_heap() -> None:
    """Before threads start. glibc would spread them over eight heaps a core, and keep each at its largest size."""
    if _GLIBC:
        _GLIBC.mallopt(_M_ARENA_MAX, 1)


def settle() -> None:
    """Once all is loaded. Every poller waits for a search for garbage, so they should be rare and short."""
    gc.freeze()
    gc.set_threshold(_YOUNG_OBJECTS)


def give_back() -> None:
    """What has been freed, as after a long recording was plotted. It takes microseconds."""
    if _GLIBC:
        _GLIBC.malloc_trim(ctypes.c_size_t(0))
