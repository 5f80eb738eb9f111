"""Mutate JSON as a tree. Changing its bytes alone seldom gets past the JSON parser."""

import copy
import json
import random
from collections.abc import Iterator
from typing import Any

_DROPPED = 0.25  # the share of mutations that drop a node
_ODD = 0.7  # the share of the others that put in one of `_VALUES`, and not a copy of another node
_VALUES = [
    None,
    True,
    0,
    1,
    -1,
    2.5,
    2**63,
    10**400,
    float("nan"),
    float("-inf"),
    "",
    "OK",
    "1s",
    "\ud800",
    [],
    {},
]


def _slots(node: Any) -> Iterator[tuple[Any, Any]]:
    keys = list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield node, key
        yield from _slots(node[key])


def mutate_tree(data: bytes, seed: int) -> bytes | None:
    """`data` with one node dropped or replaced, or None if it is not JSON."""
    try:
        root = [json.loads(data)]
        slots = list(_slots(root))
    except (ValueError, RecursionError):
        return None
    chance = random.Random(seed)
    (parent, key), (other, other_key) = chance.choices(slots, k=2)
    if parent is not root and chance.random() < _DROPPED:
        del parent[key]
    else:
        value = chance.choice(_VALUES) if chance.random() < _ODD else other[other_key]
        parent[key] = copy.deepcopy(value)
    return json.dumps(root[0], separators=(",", ":")).encode()
