"""The regression check: tour quality at fixed work, against a baseline. It times nothing."""

import json
import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import NormalDist, fmean
from typing import Any

import numpy as np

import memetsp
from harness.evaluation import digest_of, price
from harness.execution.schedule import seed_of
from harness.planning.algorithms import algorithm_named
from harness.report import save
from instances import load_suite
from memetsp import InputError

BASELINE = Path(__file__).with_name("baseline.json")
_FAILING_P = 0.001  # low, since any change to the random choices gives other costs, and must rarely fail


@dataclass(frozen=True)
class Finding:
    """One algorithm, on one instance or on all together, against its baseline."""

    algorithm: str
    instance: str | None
    change_percent: float  # of the mean cost
    p: float  # one-sided: small if today's tours are dearer

    @property
    def is_worse(self) -> bool:
        """Whether the check fails on this."""
        return self.p < _FAILING_P


def check(baseline: Path) -> list[Finding]:
    """Repeats the baseline's runs. Tests each instance by ranks, and each algorithm over its instances."""
    by_algorithm: dict[str, list[tuple[Finding, float]]] = defaultdict(list)
    for sample in _read(baseline):
        digest, costs = _measure(sample)
        if digest != sample.get("digest"):
            raise InputError(
                f"{sample['instance']} is not the matrix that {baseline} was made on; use --refresh"
            )
        z = rank_sum_z(costs, sample["costs"])
        change = 100 * (fmean(costs) / fmean(sample["costs"]) - 1)
        finding = Finding(sample["algorithm"], sample["instance"], change, NormalDist().cdf(-z))
        by_algorithm[sample["algorithm"]].append((finding, z))

    findings = []
    for algorithm, tested in by_algorithm.items():
        together = sum(z for _, z in tested) / math.sqrt(len(tested))  # Stouffer's method
        change = fmean(finding.change_percent for finding, _ in tested)
        findings += [*(f for f, _ in tested), Finding(algorithm, None, change, NormalDist().cdf(-together))]
    return findings


def refresh(baseline: Path) -> None:
    """Replaces the baseline's costs by today's, for the same work."""
    lines = []
    for sample in _read(baseline):
        sample["digest"], sample["costs"] = _measure(sample)
        lines.append(json.dumps(sample))
    save(baseline, "[\n" + ",\n".join(lines) + "\n]\n")


def rank_sum_z(new: Sequence[float], old: Sequence[float]) -> float:
    """The rank-sum statistic in standard deviations, corrected for ties. Positive if `new` is dearer."""
    from scipy.stats import rankdata

    ranks = rankdata([*new, *old])
    variance = len(new) * len(old) * np.var(ranks) / (len(ranks) - 1)
    return float((ranks[: len(new)] - ranks.mean()).sum() / math.sqrt(variance)) if variance else 0.0


def _read(baseline: Path) -> list[dict[str, Any]]:
    """Its samples. Each names an algorithm, an instance and the work, and holds the cost of each run."""
    try:
        samples = json.loads(baseline.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read the baseline {baseline}: {error}") from None
    keys = {"algorithm": str, "suite": str, "instance": str, "iterations": int, "runs": int}
    if not (isinstance(samples, list) and samples) or not all(
        isinstance(sample, dict) and isinstance(sample.get(key), kind) and sample[key]
        for sample in samples
        for key, kind in keys.items()
    ):
        raise InputError(f"{baseline} must be a list of objects, each with {', '.join(keys)}")
    return samples


def _measure(sample: dict[str, Any]) -> tuple[str, list[float]]:
    entry = load_suite(sample["suite"], names=[sample["instance"]]).entries[0]
    instance, minimize = entry.load(), entry.minimize
    digest, algorithm = digest_of(instance, minimize), algorithm_named(sample["algorithm"])
    if algorithm.is_rival:
        raise InputError(f"{algorithm.name} takes no limit in work, so it cannot be checked")
    costs = []
    for number in range(sample["runs"]):
        options = {
            "max_iterations": sample["iterations"],
            "seed": seed_of(digest, number),
            "minimize": minimize,
        }
        try:
            result = memetsp.solve(instance, algorithm.parameter_object(), **options)
        except memetsp.NoTourError:
            costs.append(math.inf)  # worse than every tour
            continue
        if result.stop_reason == "interrupted":
            raise KeyboardInterrupt
        costs.append(price(instance, result.tour, minimize))
    return digest, costs
