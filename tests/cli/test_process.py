"""What only a real process shows: signals, terminals and pipes."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

posix = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and terminals")
ROOT = Path(__file__).parents[2]


def start(words, **streams):
    command = [sys.executable, "-m", "memetsp", *words.split()]
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "ascii"}
    return subprocess.Popen(command, env=environment, **{"stdout": subprocess.PIPE, **streams})


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_a_signal_keeps_the_best_tour(hard, number):
    screen, terminal = os.openpty()
    with start("solve hard.npy --time-limit 100 --threads 1 --json -o best.json", stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"iterations" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(number)
        process.send_signal(number)
        result = json.loads(process.communicate()[0])
    os.close(screen)
    assert shown.startswith(b"\r") and b"cost" in shown and b"gap" in shown
    assert (process.returncode, result["stop_reason"]) == (130, "interrupted")
    assert sorted(result["tour"]) == list(range(150)) and result == json.loads(Path("best.json").read_text())


@posix
def test_a_closed_pipe_is_no_error_and_the_file_is_saved():
    reader, writer = os.pipe()
    os.close(reader)
    with start("solve delivery.csv -o best.tour", stdout=writer, stderr=subprocess.PIPE) as process:
        os.close(writer)
        assert process.communicate()[1] == b""
    assert process.returncode == 0 and Path("best.tour").exists()


def test_standard_input_is_read_and_any_label_can_be_printed():
    with start("solve -", stdin=subprocess.PIPE) as process:
        out, _ = process.communicate(",A,Zoë\nA,0,1\nZoë,2,0\n".encode())
    assert process.returncode == 0 and b"Zo\\xeb" in out


def test_solving_a_text_file_loads_no_heavy_package():
    heavy = {"scipy", "rich", "openpyxl", "highspy", "charset_normalizer", "pandas"}
    script = "import atexit, sys, memetsp.cli as c; atexit.register(lambda: print(*sys.modules)); c.main()"
    command = [sys.executable, "-c", script, "solve", str(Path("delivery.csv").resolve())]
    loaded = set(subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.split())
    assert "Depot" in loaded and "numpy" in loaded and not loaded & heavy
