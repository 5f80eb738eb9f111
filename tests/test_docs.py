"""The manual is true as far as a program can tell. manual.py says how its examples are run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.manual import BLOCK, ROOT, examples
from tests.test_public_interface import all_commands

README = ROOT / "README.md"
PAGES = [README, *sorted(ROOT.glob("docs/**/*.md"))]
OTHER_PROGRAMS_FLAGS = {"--force", "--help"}

needs_bash = pytest.mark.skipif(os.name == "nt" or not shutil.which("bash"), reason="needs bash")


def name(page):
    return page.relative_to(ROOT).as_posix()


def run(page):
    return subprocess.run(
        [sys.executable, ROOT / "tests" / "manual.py", "--examples", ROOT / "examples", page],
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each link within the project."""
    found = re.findall(r"\]\((?!\w+:)([^)#\s]*)#?([^)\s]*)\)", prose(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@needs_bash
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page.read_text("utf-8"))], ids=name)
def test_the_examples_of_a_page_run_and_print_what_it_shows(page):
    done = run(page)
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-4000:]


@needs_bash
@pytest.mark.parametrize(
    ("text", "passes"),
    [
        ("```sh\nfalse\ntrue\n```", False),
        ("<!-- not run: broken -->\n```sh\nfalse\n```", True),
        ("```python\nassert 1 > 2\n```", False),
        ("```python\nprint(1)\n```", False),
        ("```python\na = 1\n```\n\n```python\nprint(a, 2, 3)\n```\n\n```text\n1 ... 3\n```", True),
        ("```sh\necho 1 2\n```\n\n```text\n1\n```", False),
        ("```sh\necho Error: no; false\n```\n\n```text\nError: no\n```", True),
        ("```sh\necho Error: no\n```\n\n```text\nError: no\n```", False),
    ],
)
def test_only_an_example_that_does_what_its_page_says_passes(text, passes, tmp_path):
    (tmp_path / "page.md").write_text(text)
    assert (run(tmp_path / "page.md").returncode == 0) == passes


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_the_links_of_a_page_lead_to_files_and_headings(page):
    broken = [(path, at) for path, at in links(page) if not path.exists() or (at and at not in anchors(path))]
    assert broken == []


def test_the_readme_lists_every_page_and_every_picture_is_used():
    assert set(PAGES[1:]) <= {path for path, _ in links(README)}
    assert set(ROOT.glob("docs/images/*")) <= {path for page in PAGES for path, _ in links(page)}


def test_the_flags_that_the_manual_names_exist():
    known = {flag for command in all_commands().values() for flag in command["flags"]}
    named = {flag for page in PAGES for flag in re.findall(r"`(--[a-z-]+)", prose(page))}
    assert named - known - OTHER_PROGRAMS_FLAGS == set()


def test_the_pages_that_the_source_names_exist():
    packages = ("memetsp", "instances", "harness", "tui", "fuzz")
    sources = [
        file for package in packages for file in ROOT.glob(f"{package}/**/*.py*") if file.suffix != ".pyc"
    ]
    named = {page for file in sources for page in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))}
    assert {page for page in named if not Path(ROOT, page).exists()} <= {"docs/http.md"}  # which is OSRM's
