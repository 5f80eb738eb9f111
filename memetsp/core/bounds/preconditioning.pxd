# A step of an ascent that moves whole clusters.
#
# Among clustered stops, the prices of a cluster must move together, by about its distance from the others.
# A plain subgradient step would take hundreds of turns over that. The sets by which the last arborescence or
# 1-tree grew are the clusters, and their duals are those distances.

from memetsp.core.types cimport cost_t, node_t

ctypedef fused dual_t:
    cost_t
    double


cdef inline double precondition(
    node_t n, node_t set_count, const node_t* parent, const dual_t* dual, const double* direction,
    double share, double* step,
) noexcept nogil:
    """Write the step for each vertex, and return its product with the direction. `step` has 2n places.

    The first n sets are the vertices, and a set's parent is the next larger one that holds it, or -1.
    Each set adds the sum of its vertices' directions, weighted by its dual. The weights sum to share * n.
    """
    cdef node_t group
    cdef double duals = 1e-9, product = 1e-9, weight
    if dual_t is cost_t:
        duals = 1
    for group in range(set_count):
        step[group] = direction[group] if group < n else 0
    for group in range(set_count):  # a set comes after all that it holds
        if parent[group] >= 0:
            step[parent[group]] += step[group]
    for group in range(n, set_count):
        duals += dual[group]
    for group in range(set_count - 1, -1, -1):
        weight = 1 if group < n else dual[group] * (share * n / duals)
        product += weight * step[group] * step[group]
        step[group] = weight * step[group] + (step[parent[group]] if parent[group] >= 0 else 0)
    return product
