"""python -m fuzz GROUP [libFuzzer options]. Runs for ten minutes; inputs that fail land in build/fuzz/."""

import sys
from pathlib import Path

import atheris

from fuzz.json_mutator import mutate_tree

with atheris.instrument_imports(include=["memetsp"]):
    import memetsp.inputs.hours  # noqa: F401  (else it is loaded on first use, and then gives no guidance)
    from fuzz.targets import TARGETS

_BYTES_EVERY = 4  # one mutation in so many changes bytes, which reaches the parser of literals


def _mutate_reply(data: bytes, max_size: int, seed: int) -> bytes:
    mutated = mutate_tree(data, seed) if seed % _BYTES_EVERY else None
    return atheris.Mutate(data, max_size) if mutated is None else mutated[:max_size]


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
    arguments = [sys.argv[0], *options, *sys.argv[2:], str(corpus), str(here / "samples" / group)]
    mutator = {"custom_mutator": _mutate_reply} if group == "replies" else {}
    atheris.Setup(arguments, TARGETS[group], **mutator)
    atheris.Fuzz()


main()
