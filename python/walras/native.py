"""libwalras through ctypes. walras.h says what each function does."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from functools import cache
from pathlib import Path

PROGRAM = Path(__file__).parent / "bin/walras"

REALS = POINTER(c_double)
ORACLE = CFUNCTYPE(c_int, c_void_p, c_int, REALS, c_void_p)
SMOOTH = CFUNCTYPE(c_int, c_void_p, REALS, REALS, REALS, REALS)
PROGRESS = CFUNCTYPE(c_int, c_void_p, c_void_p)
SAVER = CFUNCTYPE(c_int, c_void_p, c_int, POINTER(c_char_p), POINTER(c_size_t))
LOADER = CFUNCTYPE(c_int, c_void_p, c_int, c_void_p, c_size_t)
MODEL_PROGRESS = CFUNCTYPE(c_int, c_void_p, REALS)
MODEL_WARNING = CFUNCTYPE(None, c_void_p, c_char_p)

# The result's type, and then the arguments'.
SIGNATURES: dict[str, list[type | None]] = {
    "create": [c_void_p, c_int, c_int],
    "destroy": [None, c_void_p],
    "message": [c_char_p, c_void_p],
    "status_name": [c_char_p, c_int],
    "set_option": [c_int, c_void_p, c_char_p, c_char_p],
    "set_vector": [c_int, c_void_p, c_char_p, c_void_p, c_int],
    "add_equality": [c_int, c_void_p, c_void_p, c_int, c_double],
    "read_parameters": [c_int, c_void_p, c_char_p],
    "set_communicator": [c_int, c_void_p, c_int],
    "set_oracle": [None, c_void_p, ORACLE, c_void_p],
    "set_smooth": [None, c_void_p, SMOOTH, c_void_p],
    "set_progress": [None, c_void_p, PROGRESS, c_void_p],
    "set_state": [None, c_void_p, SAVER, LOADER, c_void_p],
    "add_cut": [c_int, c_void_p, c_int, c_double, c_int, c_void_p, c_void_p],
    "add_primal": [c_int, c_void_p, c_int, c_void_p, c_void_p],
    "answer_accuracy": [c_double, c_void_p],
    "solve": [c_int, c_void_p],
    "interrupt": [None, c_void_p],
    "ask": [c_int, c_void_p, POINTER(REALS)],
    "answer_for": [c_void_p, c_void_p, c_int],
    "tell": [c_int, c_void_p],
    "save": [c_int, c_void_p, c_char_p],
    "stop_reason": [c_char_p, c_void_p],
    "get_number": [c_double, c_void_p, c_char_p],
    "get_vector": [c_int, c_void_p, c_char_p, c_void_p, c_int],
    "model_destroy": [None, c_void_p],
    "model_message": [c_char_p, c_void_p],
    "model_set_progress": [None, c_void_p, MODEL_PROGRESS, c_void_p],
    "model_set_warning": [None, c_void_p, MODEL_WARNING, c_void_p],
    "model_solve": [c_int, c_void_p],
    "model_interrupt": [None, c_void_p],
    "model_clear_interrupt": [None, c_void_p],
    "model_summary": [c_char_p, c_void_p],
    "model_array_name": [c_char_p, c_void_p, c_int],
    "model_get_reals": [c_void_p, c_void_p, c_char_p, POINTER(c_size_t)],
    "model_get_integers": [c_void_p, c_void_p, c_char_p, POINTER(c_size_t)],
}


@cache
def library() -> ctypes.CDLL:
    loaded = ctypes.CDLL(str(Path(__file__).parent / "lib/libwalras.so"))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(loaded, f"walras_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded
