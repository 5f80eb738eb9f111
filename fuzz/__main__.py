"""python -m fuzz GROUP [libFuzzer options]. Runs for ten minutes; inputs that fail land in build/fuzz/."""

import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["memetsp"]):
    from fuzz.targets import TARGETS


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        sys.exit(f"usage: python -m fuzz {'|'.join(TARGETS)} [libFuzzer options]")
    group, here = sys.argv[1], Path(__file__).parent
    corpus = here.parent / "build" / "fuzz" / group
    corpus.mkdir(parents=True, exist_ok=True)
    options = [
        "-max_total_time=600",
        "-max_len=2500",
        "-timeout=20",
        "-print_final_stats=1",
        f"-dict={here / 'words.dict'}",
        f"-artifact_prefix={corpus}-",
    ]
    atheris.Setup(
        [sys.argv[0], *options, *sys.argv[2:], str(corpus), str(here / "samples" / group)], TARGETS[group]
    )
    atheris.Fuzz()


main()
