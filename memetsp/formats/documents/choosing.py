"""Choose among the matrices of a document, and heed what lies around the one that is read."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from memetsp.errors import InputError
from memetsp.formats.adjustments import mirrored
from memetsp.formats.documents.beside import pass_over_others
from memetsp.formats.documents.matrices import FoundMatrix
from memetsp.formats.documents.nodes import DocumentNode
from memetsp.formats.documents.shapes import find_matrices
from memetsp.formats.findings import Findings
from memetsp.formats.io.source import Source
from memetsp.formats.matrix import has_arc, without_nulls
from memetsp.formats.options import Options
from memetsp.formats.tables.headings import choose_metric, durations_beside, named_metrics
from memetsp.formats.text import quoted
from memetsp.instance import Instance

_PREFERRED = ("duration", "distance", "cost")
_FLEET_KEYS = ("vehicles", "jobs", "shipments", "num_vehicles", "demands")


def read_document(source: Source, document: Any, options: Options) -> Instance | None:
    """None if the document holds no matrix."""
    found = find_matrices(DocumentNode(document), options)
    if not found:
        return None
    matrix, instance = read_chosen(source, found, options)
    pass_over_others(matrix.node, [other.node.value for other in found], options, instance.labels)
    return _with_surroundings(instance, matrix, source)


def read_chosen(source: Source, found: list[FoundMatrix], options: Options) -> tuple[FoundMatrix, Instance]:
    """The matrix that `metric` means, and its costs with the travel times that another may have."""
    roles = options.roles([matrix.name for matrix in found], ["duration"]) if len(found) > 1 else []
    given = {role: found[index] for role, index in roles}
    barred = {index for role, index in roles if role == "none" or not options.metric}
    matrices = [matrix for index, matrix in enumerate(found) if index not in barred] or found
    names, matrix = [matrix.name for matrix in matrices], matrices[0]
    if len(matrices) > 1 or (options.metric and _is_other_metric(matrix, options.metric)):
        matrix = matrices[choose_metric(names, options.metric, _PREFERRED, source.warnings)]
    keeps_metric = matrix.has_columns and len(matrices) == 1
    instance = matrix.read(source, options if keeps_metric else replace(options, metric=None))
    if instance.n > 1 and (instance.costs == 0).sum() == instance.costs.size:
        source.warnings.append(
            "every cost is zero; are the points off the map, or their coordinates swapped?"
        )
    index = durations_beside(names, matrix.name)
    times = given.get("duration", matrix if index is None else matrices[index])
    if times is not matrix:
        instance = _with_durations(instance, times, source, options)
    for other in found:
        if other is not matrix and not (other is times and instance.durations is not None):
            options.findings.pass_over(other.name)
    return matrix, instance


def _is_other_metric(matrix: FoundMatrix, metric: str) -> bool:
    """Whether the only matrix is named as a metric, and not as the one that is asked for."""
    is_named = any(named_metrics([matrix.name], kind) for kind in ("duration", "distance"))
    return is_named and not matrix.has_columns and not named_metrics([matrix.name], metric)


def _with_surroundings(instance: Instance, matrix: FoundMatrix, source: Source) -> Instance:
    """Heed what the objects around the matrix say, or warn that it is passed over."""
    holders = [holder for holder in matrix.node.holders if isinstance(holder, dict)]
    if any(holder.get("directed") is False for holder in holders):  # as networkx writes a graph
        instance = mirrored(instance)
    listed = [holders[-1].get(key) for key in ("nodes", "vertices")] if holders else []
    if any(isinstance(nodes, list) and len(nodes) > instance.n for nodes in listed):
        source.warnings.append("some of the nodes have no costs at all, and are left out")
    if passed := [key for key in _FLEET_KEYS if any(key in holder for holder in holders)]:
        source.warnings.append(
            f"only the matrix is read, and each of its rows is a stop: {' and '.join(map(quoted, passed))} "
            f"{'are' if len(passed) > 1 else 'is'} passed over"
        )
        if "jobs" in passed and "vehicles" in passed:  # VROOM's jobs are not in the order of the rows
            instance = replace(instance, labels=None)
    return instance


def _with_durations(instance: Instance, matrix: FoundMatrix, source: Source, options: Options) -> Instance:
    """Add the travel times that lie beside the costs. A null there forbids the arc, but a gap does not."""
    is_null, before = np.zeros((instance.n, instance.n), bool), len(source.warnings)
    row_of = {label: row for row, label in enumerate(instance.labels or ())}
    for (tail, head), time in zip(matrix.ends, matrix.costs, strict=True):
        if time is None and tail in row_of and head in row_of:
            is_null[row_of[tail], row_of[head]] = True
    with suppress(InputError):  # a flaw beside the costs is no reason to refuse them, or to warn
        times = matrix.read(source, replace(options, metric=None, findings=Findings()))
        if (times.n, times.labels) == (instance.n, instance.labels):
            is_null |= ~has_arc(times.costs) & (matrix.is_square or bool(matrix.rows))
            instance = replace(instance, durations=times.costs, time_unit=times.time_unit)
            options.findings.use(matrix.name, "duration", times.time_unit)
    del source.warnings[before:]
    return without_nulls(instance, is_null, matrix.name, source.warnings)
