"""Imports the user's function, only ever in a process made for that. As a script, it describes the function.

It imports nothing of ours, so that it starts quickly and sees what the user's module imports.
"""

import importlib
import inspect
import json
import os
import site
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

_OURS = ("memetsp", "harness", "instances", "__main__", "__mp_main__")


def load(module: str, function: str) -> tuple[ModuleType, Callable[..., Any]]:
    """`module` is a file that ends in .py, or a name to import from the working folder or the path."""
    path = Path(module).expanduser().resolve() if module.endswith(".py") else None
    if path and not path.is_file():
        raise FileNotFoundError(f"there is no file {module}")
    sys.path.insert(0, str(path.parent) if path else os.getcwd())
    loaded = importlib.import_module(path.stem if path else module)
    if path and Path(loaded.__file__ or "").resolve() != path:
        raise ImportError(f"Python has another module called {path.stem}; rename the file")
    found: Any = loaded
    for name in function.split("."):
        found = getattr(found, name)
    return loaded, found


def described(error: BaseException) -> str:
    """An exception in a line, with the place where the user's code raised it."""
    frames = [f for f in traceback.extract_tb(error.__traceback__)[1:] if not f.filename.startswith("<")]
    own = [f for f in frames if not _is_installed(f.filename) and f.filename != __file__]
    place = f" ({os.path.basename(own[-1].filename)}, line {own[-1].lineno})" if own else ""
    return f"{type(error).__name__}{': ' if str(error) else ''}{error}{place}"


def _describe(module: str, function: str) -> dict[str, Any]:
    """The fields of `harness.planning.external.Code`, or an error."""
    before = set(sys.modules)
    try:
        loaded, found = load(module, function)
    except BaseException as error:
        return {"error": f"cannot load {module}:{function}: {described(error)}"}
    try:
        signature = inspect.signature(found)
        signature.bind_partial(None, seed=1, time_limit=1, target=None)
    except (TypeError, ValueError) as error:
        return {"error": f"{function} must be a function(costs, *, seed, time_limit, target): {error}"}
    package = loaded.__name__.partition(".")[0]
    files = []
    for name in sorted(sys.modules.keys() - before):
        top, file = name.partition(".")[0], getattr(sys.modules[name], "__dict__", {}).get("__file__")
        if file and os.path.isfile(file) and (top == package or not (top in _OURS or _is_installed(file))):
            files.append(file)
    return {
        "files": files,
        "keywords": list(signature.parameters),
        "takes_any_keyword": any(p.kind is p.VAR_KEYWORD for p in signature.parameters.values()),
        "uses_memetsp": "memetsp" in sys.modules,
    }


def _is_installed(file: str) -> bool:
    """Whether it belongs to Python or to an installed package."""
    folders = os.path.dirname(os.__file__), *site.getsitepackages(), site.getusersitepackages()
    return any(map(Path(file).is_relative_to, folders))


if __name__ == "__main__":
    module_name, function_name, answer = sys.argv[1:]
    del sys.argv[1:]
    Path(answer).write_text(json.dumps(_describe(module_name, function_name)))
    os._exit(0)  # whatever threads the module has started
