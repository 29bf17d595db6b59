"""Runs the library's long functions: without the GIL, open to Ctrl-C, and with notes as warnings.

An exception cannot pass through a ctypes callback, and a signal handler can raise one wherever the
main thread runs Python. So the main thread hands the call to another, and only waits.
"""

from __future__ import annotations

import _thread
import ctypes
import os
import sys
import tempfile
import threading
from collections.abc import Iterable
from typing import Any, Callable

from ._errors import Error, WriteError, warn
from ._handle import Handle, check
from ._keywords import in_python
from ._library import NoteCallback, lib, libc

POLL_SECONDS = 0.05
GRACE_SECONDS = 1.0
KEEP_NOTE = NoteCallback(list.append)  # runs no Python code, and so no signal handler


def aside(work: Callable[[], None], cancel: Callable[[], None]) -> None:
    """Does the work where no signal handler runs. It must own all that it uses, as it may be left behind."""
    if threading.current_thread() is not threading.main_thread() or sys.is_finalizing():
        return work()
    done = _thread.allocate_lock()
    done.acquire()
    raised: list[BaseException] = []

    def run() -> None:
        try:
            work()
        except BaseException as error:
            raised.append(error)
        done.release()

    try:
        if not start(run):
            return work()
        while not done.acquire(timeout=POLL_SECONDS):
            pass
    except BaseException:
        cancel()
        done.acquire(timeout=GRACE_SECONDS)
        raise
    if raised:
        raise raised.pop()


def start(function: Callable[[], None]) -> bool:
    try:
        _thread.start_new_thread(function, ())
    except RuntimeError:
        return False
    return True


class Call:
    """One call of a function whose last arguments are rtmx_options and rtmx_error.

    A quick one is over too soon for Ctrl-C to matter, and would take less time than starting a thread.
    Its error and its notes pass through `reword`.
    """

    def __init__(self, settings: Iterable[tuple[str, str]] = (), quiet: bool = False, quick: bool = False,
                 reword: Callable[[str], str] = str) -> None:
        self.quiet, self.quick, self.reword = quiet, quick, reword
        self.notes: list[bytes] = []
        self.options = Handle(lib.rtmx_options_free)
        self.options.pointer.value = lib.rtmx_options_new()
        for name, value in settings:
            check(lib.rtmx_options_set, self.options, name.encode(), os.fsencode(value))
        # strlen serves as the progress callback, since it needs no GIL: it is true until the string is emptied.
        self.going = ctypes.create_string_buffer(b"1")
        lib.rtmx_options_on_progress(self.options, libc.strlen, self.going)
        lib.rtmx_options_on_note(self.options, KEEP_NOTE, self.notes)

    def cancel(self) -> None:
        self.going.value = b""

    def run(self, function: Callable[..., int], *arguments: Any) -> None:
        self.perform(lambda: check(function, *arguments, self.options))

    def fill(self, handle: Handle, function: Callable[..., int], *arguments: Any) -> Handle:
        """For a function whose first argument receives a pointer."""
        self.perform(lambda: check(function, handle.out, *arguments, self.options))
        return handle

    def write(self, function: Callable[..., int], *arguments: Any) -> bytes:
        """For a function whose first argument is a stream."""
        written: list[bytes] = []
        self.perform(lambda: written.append(capture(function, *arguments, self.options)))
        return written[0]

    def perform(self, work: Callable[[], None]) -> None:
        try:
            if self.quick:
                work()
            else:
                aside(work, self.cancel)
        except Error as error:
            error.args = (self.reword(str(error)),)
            raise
        for note in [] if self.quiet else self.notes:
            warn(self.reword(in_python(note.decode(errors="replace"))))


def capture(function: Callable[..., int], *arguments: Any) -> bytes:
    with tempfile.TemporaryFile() as file:
        descriptor = os.dup(file.fileno())
        stream = libc.fdopen(descriptor, b"w")
        if not stream:
            os.close(descriptor)
            raise WriteError("cannot open a temporary file")
        try:
            check(function, stream, *arguments)
        finally:
            libc.fclose(stream)
        file.seek(0)
        return file.read()
