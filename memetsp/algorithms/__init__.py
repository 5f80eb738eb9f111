"""The algorithms: short loops over the kernels."""

from memetsp.algorithms.auto import Auto
from memetsp.algorithms.edge_assembly import EdgeAssembly
from memetsp.algorithms.memetic import Memetic
from memetsp.algorithms.running import KINDS, Algorithm, run

__all__ = ["KINDS", "Algorithm", "Auto", "EdgeAssembly", "Memetic", "run"]
