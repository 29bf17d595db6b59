"""Ownership of what the library allocates."""

from __future__ import annotations

import ctypes
import weakref
from typing import Any, Callable

from ._errors import BY_CODE, Error, InternalError
from ._keywords import in_python
from ._library import ErrorStruct, lib


def check(function: Callable[..., int], *arguments: Any) -> None:
    """Calls a function whose last argument is an rtmx_error, and raises what it reports."""
    error = ErrorStruct()
    code = function(*arguments, ctypes.byref(error))
    if code:
        raise BY_CODE.get(code, InternalError)(in_python(error.message.decode(errors="replace")))


def release(free: Callable[..., None], attributes: dict[str, Any], extra: tuple[int, ...], parent: object) -> None:
    free(attributes.pop("_as_parameter_"), *extra)


class Handle:
    """A pointer, NULL until the library fills `out`, that is freed when nothing refers to it.

    The finalizer holds the parent, so even within a cycle a game is freed after its results. Nothing
    is freed at exit, when a daemon thread may still be in the library.
    """

    def __init__(self, free: Callable[..., None], *extra: int, parent: Handle | None = None) -> None:
        # ctypes must run no Python code to find the pointer, or it would turn Ctrl-C into an ArgumentError.
        self._as_parameter_ = self.pointer = ctypes.c_void_p()
        self.out = ctypes.byref(self.pointer)
        self.finalizer = weakref.finalize(self, release, free, vars(self), extra, parent)
        self.finalizer.atexit = False

    def __getattr__(self, name: str) -> Any:
        if name == "_as_parameter_":  # a __del__ can still reach what the collector has finalized
            raise Error("this object has been garbage collected")
        raise AttributeError(name)


def new_numbers(count: int) -> Handle:
    numbers = Handle(lib.rtmx_numbers_free, count)
    check(lib.rtmx_numbers_new, numbers.out, count)
    return numbers
