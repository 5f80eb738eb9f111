"""The user's own solvers: a Python function from `--solver`, or a program from `--program`."""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from harness.planning import function_import
from harness.planning.algorithms import NAMES, Algorithm, installed_version
from memetsp import InputError
from memetsp.formats.text import excerpt

FUNCTION, PROGRAM = "function", "program"
IMPORT_SECONDS = 120  # on the wall clock, after which a module's import counts as hung
PLACEHOLDERS = ("problem", "seed", "seconds", "target", "tour")
_PLACEHOLDER = re.compile(r"\{(\{\w+\})\}|(?<!\$)\{([A-Za-z_]\w*)\}")  # an escaped one, or a real one
_NAME = re.compile(r"\w[\w.+-]*")
_FORMS = {FUNCTION: "--solver takes NAME=MODULE:FUNCTION", PROGRAM: "--program takes NAME='COMMAND'"}


class Code(NamedTuple):
    """What stands behind an external solver on this machine."""

    files: list[str]
    keywords: Sequence[str] = ()  # that a function names
    takes_any_keyword: bool = False
    uses_memetsp: bool = False

    def version(self) -> str:
        """A digest of the files as they are now."""
        digest = hashlib.sha256()
        for file in self.files:
            try:
                digest.update(hashlib.sha256(Path(file).read_bytes()).digest())
            except OSError as error:
                raise InputError(f"cannot read {file}: {error.strerror}") from None
        library = f" on {installed_version('auto')}" if self.uses_memetsp else ""
        return f"digest {digest.hexdigest()[:12]}{library}"


@dataclass(frozen=True)
class External(Algorithm):
    """Only the two options make one. A store keeps its parameters as text, and nothing runs those."""

    folder: str  # the harness's working folder, from which relative paths start
    code: Code


def external_solvers(solvers: Sequence[str], programs: Sequence[str]) -> list[External]:
    """The solvers that the values of `--solver` and `--program` define. Each module is tried out."""
    found: dict[str, External] = {}
    for kind, text in [*((FUNCTION, text) for text in solvers), *((PROGRAM, text) for text in programs)]:
        name, _, definition = text.partition("=")
        if not _NAME.fullmatch(name) or not definition.strip():
            raise InputError(f"{_FORMS[kind]}, with a NAME of letters, digits and . _ + -, not {text!r}")
        if name.lower() in (*NAMES, *found):
            raise InputError(f"{name} already names an algorithm; give yours another name")
        try:
            parameters = _function(definition) if kind == FUNCTION else _program(definition)
            code = find_code(kind, parameters, os.getcwd())
            found[name.lower()] = External(name, kind, parameters, code.version(), os.getcwd(), code)
        except InputError as error:
            raise error.within(f"{name}: ") from None
    return list(found.values())


def find_code(kind: str, parameters: Mapping[str, Any], folder: str) -> Code:
    """The files that decide what the solver does, and what a function takes."""
    if kind == FUNCTION:
        return _try_import(parameters["module"], parameters["function"], folder)
    executable, *arguments = parameters["command"]
    path = shutil.which(os.path.join(folder, executable) if os.path.dirname(executable) else executable)
    if path is None:
        raise InputError(f"found no program {executable!r} that may be executed")
    # An interpreter's script comes before the placeholders. A later file is as likely to be a log.
    leading = (os.path.join(folder, word) for word in takewhile(lambda w: not _placeholders(w), arguments))
    return Code([path, *filter(os.path.isfile, leading)])


def fill_in(command: Sequence[str], values: Mapping[str, object]) -> list[str]:
    """The command with values for its placeholders. Each word stays one word."""
    return [_PLACEHOLDER.sub(lambda match: match[1] or str(values[match[2]]), word) for word in command]


def _placeholders(*words: str) -> Collection[str]:
    return {match[2] for word in words for match in _PLACEHOLDER.finditer(word) if match[2]}


def _function(definition: str) -> dict[str, Any]:
    module, _, function = definition.strip().rpartition(":")
    if not module or not all(part.isidentifier() for part in function.split(".")):
        raise InputError(f"expected MODULE:FUNCTION, such as mine.py:solve, not {definition!r}")
    return {"module": module, "function": function}


def _program(definition: str) -> dict[str, Any]:
    try:
        command = shlex.split(definition.replace("\\", "\\\\") if os.name == "nt" else definition)
    except ValueError as error:
        raise InputError(f"cannot split the command into words: {str(error).lower()}") from None
    used = _placeholders(*command)
    if unknown := sorted(set(used) - set(PLACEHOLDERS)):
        known = ", ".join(f"{{{name}}}" for name in PLACEHOLDERS)
        raise InputError(f"{{{unknown[0]}}} is none of {known}; double the braces to pass it on as it is")
    if not {"problem", "tour"} <= set(used):
        raise InputError("the command needs {problem}, the file to solve, and {tour}, the file to write")
    if operators := sorted({"|", "<", ">", ">>", "2>", "&&", "||"}.intersection(command)):
        raise InputError(f"no shell runs the command, so {operators[0]} would not work; put it in a script")
    return {"command": command}


def _try_import(module: str, function: str, folder: str) -> Code:
    """In a process of its own, since an import may print, hang or crash."""
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as printed:
        answer = Path(scratch, "answer")
        try:
            code = subprocess.run(
                python_command(function_import.__name__, module, function, str(answer)),
                cwd=folder,
                env=python_environment(),
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=printed,
                timeout=IMPORT_SECONDS,
            ).returncode
        except subprocess.TimeoutExpired:
            raise InputError(f"importing {module} took more than {IMPORT_SECONDS} s") from None
        if not answer.exists():
            raise InputError(f"importing {module} ended the interpreter with the code {code}")
        found = json.loads(answer.read_bytes())
    if "error" in found:
        raise InputError(excerpt(found["error"]))
    return Code(**found)


def python_command(module: str, *arguments: str) -> list[str]:
    """Runs one of our modules. It writes no byte code, which could outlive a quick edit of the user's."""
    return [sys.executable, "-B", "-m", module, *arguments]


def python_environment() -> dict[str, str]:
    """Lets a new interpreter import what this one can."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
