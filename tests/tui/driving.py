"""Drives the real application by keys, and reads its screen."""

import asyncio
import functools
import os
import select
import subprocess
import sys
import time
from contextlib import asynccontextmanager, contextmanager

from harness.storage.store import Store
from tui.app import DashboardApp
from tui.cli import main, settings_of


def in_event_loop(test):
    @functools.wraps(test)
    def run(*args, **kwargs):
        asyncio.run(test(*args, **kwargs))

    return run


class User:
    def __init__(self, pilot):
        self.app = pilot.app

    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    def names(self):
        return [name for name, _ in self.app.screen.table.rows]

    def line(self, start):
        return next(line.split() for line in self.screen().splitlines() if line[1:].startswith(start))

    async def press(self, *keys):
        # The pilot's own `press` waits for the process to be idle, which it never is during a run.
        for key in keys:
            self.app.simulate_key(key)
            await asyncio.sleep(0.03)

    async def type(self, text):
        """Replaces the text of the field that has the focus."""
        await self.until(lambda: hasattr(self.app.focused, "value"))
        self.app.focused.value = text

    async def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert not self.app.return_code, "the application crashed"
            assert time.monotonic() < deadline, self.screen()
            await asyncio.sleep(0.2)

    async def sees(self, *texts):
        await self.until(lambda: all(map(self.screen().__contains__, texts)))


@asynccontextmanager
async def dashboard(*arguments, size=(80, 24)):
    context = main.make_context("tui", list(map(str, arguments)))
    async with DashboardApp(*settings_of(context)).run_test(size=size) as pilot:
        yield User(pilot)


@contextmanager
def in_a_terminal(*arguments, until):
    """The real command in a pseudo-terminal, once it has drawn the bytes `until`."""
    ours, theirs = os.openpty()
    screen = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
    command = [sys.executable, "-m", "tui", *arguments]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=screen) as process:
        try:
            shown, deadline = b"", time.monotonic() + 60
            while until not in shown:
                assert time.monotonic() < deadline, shown[-3000:]
                if select.select([ours], [], [], 0.1)[0]:
                    shown += os.read(ours, 65536)
            yield process
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def outcomes(path):
    with Store(path) as store:
        return store.outcomes()[0]
