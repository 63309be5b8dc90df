"""shiftlang: rotas and shift designs from plain rules.

The names in `__all__` are the public API, and keep working in every later release. All other
modules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shiftlang.api import solve
    from shiftlang.diagnostics import InputError
    from shiftlang.language.load import load, loads
    from shiftlang.model.result import Result, Status
    from shiftlang.model.spec import Rota, Spec

__all__ = ["InputError", "Result", "Rota", "Spec", "Status", "load", "loads", "solve"]

# Imported on first use, so that `shiftlang --help` loads no parser and no solver.
_HOMES = {
    "InputError": "diagnostics",
    "Result": "model.result",
    "Rota": "model.spec",
    "Spec": "model.spec",
    "Status": "model.result",
    "load": "language.load",
    "loads": "language.load",
    "solve": "api",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'shiftlang' has no attribute {name!r}")
    return getattr(import_module(f"shiftlang.{_HOMES[name]}"), name)
