"""The examples in README.md and docs/ run as written, but for blocks after `<!-- not run: reason -->`."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- not run: [^\n]+ -->\s*?)?^ *```(\w*)[^\n]*\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
COMMANDS = {"python": "", "python3": "", "memetsp": "-m memetsp", "memetsp-bench": "-m harness"}


def examples(text, *languages):
    blocks = BLOCK.findall(text)
    return [textwrap.dedent(code) for skip, language, code in blocks if language in languages and not skip]


def script(text):
    """A page's shell examples in order, then its Python examples as one program."""
    lines = [f'{name}() {{ {shlex.quote(sys.executable)} {run} "$@"; }}' for name, run in COMMANDS.items()]
    lines += examples(text, "sh", "bash", "shell")
    if program := "\n".join(examples(text, "python")):
        lines.append(f"python - <<'END_OF_EXAMPLES'\n{program}\nEND_OF_EXAMPLES")
    return "\n".join(lines) if len(lines) > len(COMMANDS) else None


def run(text, folder):
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    return subprocess.run(
        ["bash", "-e", "-c", script(text)],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=300,
    )


needs_bash = pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="needs bash")


@needs_bash
@pytest.mark.parametrize("page", [p for p in PAGES if script(p.read_text("utf-8"))], ids=lambda p: p.name)
def test_the_examples_of_a_page_run(page, tmp_path):
    done = run(page.read_text("utf-8"), tmp_path)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]


@needs_bash
@pytest.mark.parametrize("block", ["```sh\nfalse\ntrue\n```", "```python\nassert 1 > 2\n```"])
def test_a_broken_example_fails_unless_it_is_marked(block, tmp_path):
    assert run(block, tmp_path).returncode != 0
    assert run(f"<!-- not run: broken -->\n{block}\n\n```sh\ntrue\n```", tmp_path).returncode == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_of_a_page_lead_to_files(page):
    prose = BLOCK.sub("", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!\w+:|#)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
