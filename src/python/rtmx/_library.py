"""Loads librtmx, and declares what is used of rtmx.h."""

from __future__ import annotations

import ctypes
import os
from ctypes import c_bool, c_char_p, c_int, c_size_t, c_uint32, c_void_p
from typing import Any

MISSING = """rtmx needs the libraries GMP and MPFR. Install them with one of:
    apt install libgmp10 libmpfr6    (Debian, Ubuntu)
    dnf install gmp mpfr             (Fedora)
    brew install gmp mpfr            (macOS)
    conda install gmp mpfr"""


class ErrorStruct(ctypes.Structure):
    _fields_ = [("code", c_int), ("message", ctypes.c_char * 1024)]


class OptionStruct(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("flag", c_char_p), ("type", c_int), ("words", c_char_p), ("least", c_uint32),
                ("most", c_uint32), ("preset", c_char_p), ("otherwise", c_char_p), ("argument", c_char_p),
                ("topic", c_char_p), ("help", c_char_p)]


class RunStruct(ctypes.Structure):
    _fields_ = [("first", c_size_t), ("count", c_size_t), ("value", c_void_p)]


NoteCallback = ctypes.CFUNCTYPE(None, ctypes.py_object, c_char_p)
RowCallback = ctypes.CFUNCTYPE(c_bool, c_void_p, c_size_t, ctypes.POINTER(RunStruct), c_size_t)

TYPES: dict[str, Any] = {"v": None, "b": c_bool, "i": c_int, "u": c_uint32, "z": c_size_t, "s": c_char_p,
                         "p": c_void_p, "o": ctypes.py_object}

# The type of the result, and then those of the arguments.
SIGNATURES = {
    "version": "s:", "option_at": "b:psz", "options_new": "p:", "options_free": "v:p", "options_set": "i:pssp",
    "options_on_progress": "v:ppp", "options_on_note": "v:ppo",
    "numbers_new": "i:pzp", "numbers_free": "v:pz", "number_parse": "i:pzsp", "number_text": "p:pz",
    "text_free": "v:p",
    "game_read": "i:pspp", "game_parse": "i:pspzpp", "game_from_array": "i:pzppp",
    "game_free": "v:p", "game_players": "z:p", "game_actions": "u:pz", "game_player_name": "s:pz",
    "game_action_name": "s:pzu", "game_payoffs": "v:ppp", "game_states": "z:p", "game_state_name": "s:pz",
    "solve": "i:pppp", "result_parse": "i:ppspzp", "verify": "i:ppp", "result_free": "v:p",
    "result_verified": "b:p", "result_status": "i:p", "result_dilemma": "i:p",
    "result_end": "p:pi", "result_level": "b:ppi", "result_amount": "b:ppiz", "result_rows": "i:pppp",
    "result_text": "i:pppp", "result_policy": "u:pzz", "result_value": "b:ppbzz",
    "result_status_quo": "b:ppp", "result_range": "b:ppii",
    "convert": "i:pppp", "classify": "i:ppppp", "apply": "i:ppppppp", "formulas": "i:pppp", "plot": "i:ppppp",
    "verify_files": "i:psspp", "solve_files": "i:ppppzpp", "sweep": "i:pppspp", "inspect": "i:pspp",
    "derive": "i:pspp", "derivation_free": "v:p", "derivation_write": "i:pppp",
}


def find() -> str:
    named = os.environ.get("RTMX_LIBRARY")
    here = os.path.dirname(os.path.abspath(__file__))
    for path in [named] if named else [os.path.join(here, name) for name in ("librtmx.so", "librtmx.dylib")]:
        if os.path.exists(path):
            return os.path.abspath(path)
    raise ImportError(f"there is no {named or 'librtmx in ' + here}; install the package with pip, "
                      "or run make and set RTMX_LIBRARY to build/librtmx.so")


def load(path: str) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(path)
        for name, signature in SIGNATURES.items():
            function = getattr(library, "rtmx_" + name)
            function.restype = TYPES[signature[0]]
            function.argtypes = [TYPES[letter] for letter in signature[2:]]
    except OSError as error:
        raise ImportError(f"cannot load {path}: {error}\n{MISSING}") from None
    except AttributeError as error:
        raise ImportError(f"{path} is not the library that this package was made for: {error}") from None
    return library


lib = load(find())

libc = ctypes.CDLL(None)
libc.fdopen.restype, libc.fdopen.argtypes = c_void_p, [c_int, c_char_p]
libc.fclose.argtypes = [c_void_p]
