"""Runs the manual's examples. Usage: python tests/manual.py [--examples FOLDER] [PAGE ...]

With no arguments it tries an installed memetsp on the guides, with the example files that were installed.
Each page runs in a new folder that holds only `examples/`, and its Python blocks share their variables.

A `text` block straight after an example is all that the example prints, with `...` for any text. A shell
example must fail if that block has a line that begins with "Error:", and must succeed otherwise.
The comment `<!-- not run: reason -->` on the line before a block exempts it.
"""

import argparse
import contextlib
import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"(<!-- not run: [^\n]+ -->\n)?^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


class Example(NamedTuple):
    language: str
    code: str
    output: str | None


def examples(text):
    blocks, found = list(BLOCK.finditer(text)), []
    for block, after in zip(blocks, [*blocks[1:], None], strict=False):
        is_exempt, language, code = block.groups()
        if language in ("sh", "python") and not is_exempt:
            is_shown = after and after[2] == "text" and not text[block.end() : after.start()].strip()
            found.append(Example(language, code, after[3] if is_shown else None))
    return found


def run_shell(code):
    python = shlex.quote(sys.executable)
    script = Path(sys.executable).with_name("memetsp")
    command = shlex.quote(str(script)) if script.exists() else f"{python} -m memetsp"
    done = subprocess.run(
        ["bash", "-e", "-c", f'python() {{ {python} "$@"; }}\nmemetsp() {{ {command} "$@"; }}\n{code}'],
        env={**os.environ, "PYTHONUNBUFFERED": "1", "PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=300,
    )
    return done.returncode != 0, done.stdout


def run_python(code, variables):
    with io.StringIO() as printed, contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        exec(code, variables)
        return False, printed.getvalue()


def faults(text):
    variables = {"__name__": "example"}
    for language, code, output in examples(text):
        has_failed, printed = run_shell(code) if language == "sh" else run_python(code, variables)
        if output is None:
            is_right = language == "sh" or not printed
        else:
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            is_right = doctest.OutputChecker().check_output(output, printed, flags)
        if not is_right or has_failed != ("\nError:" in f"\n{output}"):
            verb = "failed with" if has_failed else "printed"
            yield f"{code}--- should print\n{output or ''}--- but {verb}\n{printed}"


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("pages", nargs="*", type=Path)
    parser.add_argument("--examples", type=Path, default=Path(sys.prefix, "share", "memetsp", "examples"))
    arguments = parser.parse_args()
    pages = [page.resolve() for page in arguments.pages] or sorted(ROOT.glob("docs/guides/*.md"))
    files, status = arguments.examples.resolve(), 0 if pages else 1
    for page in pages:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(files, Path(folder, "examples"))
            os.chdir(folder)
            found = list(faults(page.read_text("utf-8")))
            os.chdir(ROOT)
        print(f"{page.name}: {'FAILED' if found else 'passed'}", *found, sep="\n", flush=True)
        status |= bool(found)
    return status


if __name__ == "__main__":
    sys.exit(main())
