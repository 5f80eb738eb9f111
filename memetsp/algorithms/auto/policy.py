"""Every choice that `auto` makes, and every number behind it.

A restart evolves one new population. Restarts are numbered from 0, `size` counts their members, and `n` is
the number of vertices. Two measurements steer the choices:

- `cycles`: the cycles of the optimal assignment, for each vertex. With few, its bound is nearly tight.
- `skew`: what reversing the best tour would add, over that tour's distance from the first bound. It is 0 on
  symmetric costs, and large on one-way streets.
"""

# Exact methods

ALWAYS_EXACT = 12  # up to this many vertices the dynamic programme is quicker than any search
EXACT_AT_THE_END = 17  # up to this many it is cheap enough, some 5 ms, to close every solve with a proof
VERY_TIGHT = 1 / 18  # with no more cycles than this, branch and bound tends to win before any population
TIGHT = 1 / 12  # and with no more than this it is worth a try once the first population has failed
BRANCHING_WORK = 6000  # arcs looked at, for each member and vertex of a restart: some five times its time
SMALL, SMALL_TREE = 40, 40_000  # up to this many vertices, so much branching often proves the tour


def branching_work(n: int, cycles: float, restart: int, size: int) -> int:
    """How much branch and bound comes before a restart."""
    if cycles <= (TIGHT if restart else VERY_TIGHT):
        return BRANCHING_WORK * size * n
    return SMALL_TREE if restart == 1 and n <= SMALL else 0


def ceiling_rise(gained: int, gap: int) -> int:
    """How far above the bound the next pass looks, so that each takes a few times the work of the last.

    `gained` and `gap` are how far the bound and the best tour lie above the assignment.
    """
    return max(1, gained * 2 // 5, gap // 64)


# Iterated local search, which disturbs the best tour by a kick and descends again

ONE_WAY = 2.5  # above this skew, kicks often find the optimum by themselves
FIRST_KICKS_PER_VERTEX = 2
LOOSE = 1 / 5  # with more cycles, as on city streets, the first short lists lack too many arcs for that
SHORT_LIST, SHORT_LIST_WHEN_FEW, FEW = 7, 12, 55  # the first kicks' neighbours, and below so many vertices
LARGE = 200  # from this many vertices populations win, and kicks only give the ascent a tour to aim at
FIRST_KICKS_WHEN_LARGE = 60
KICKS_PER_MEMBER = {"symmetric": 1, "between": 3, "one-way": 6}
LEAST_KICKED_SIZE = 16  # a smaller population gets the kicks of this size
HUGE = 3000  # from this many the first population takes seconds, so kicks must give a fair tour meanwhile
VERTICES_PER_KICK_WHEN_HUGE = 4


def short_list(n: int) -> int:
    return SHORT_LIST_WHEN_FEW if n < FEW else SHORT_LIST


def first_kicks(n: int, skew: float, cycles: float) -> int:
    """How many follow the descent from the patched assignment."""
    if skew <= ONE_WAY:
        return 0
    if n >= LARGE:
        return FIRST_KICKS_WHEN_LARGE
    return n // 2 if cycles > LOOSE else FIRST_KICKS_PER_VERTEX * n


def kicks(n: int, skew: float, restart: int, size: int) -> int:
    """How many come before a restart."""
    if n >= LARGE:
        return n // VERTICES_PER_KICK_WHEN_HUGE if n >= HUGE and restart == 0 else 0
    kind = "symmetric" if skew < SYMMETRIC else "between" if skew < ONE_WAY else "one-way"
    return KICKS_PER_MEMBER[kind] * max(size, LEAST_KICKED_SIZE)


# Direction

SYMMETRIC = 0.35  # below this skew good tours share roads but not directions, so moves may reverse segments
HALF_SYMMETRIC = 1.1  # below this that is in doubt, and every other restart tries it


def is_undirected(skew: float, restart: int) -> bool:
    return skew < (HALF_SYMMETRIC if restart % 2 else SYMMETRIC)


# Neighbour lists, and the Lagrangian ascent that guides them

LEAST_WIDTH, MOST_WIDTH, VERTICES_PER_NEIGHBOUR = 26, 48, 20
FIRST_GUIDED = 2  # of the restarts on a problem that is not large, where two cost little more than the ascent
LEAST_CITY, CITY_SKEW = 80, 2  # from so many vertices, a loose bound and such a skew call for it at once
ASCENT_ASIDE = 200  # from this many it is worth a spare thread
ASCENT_WIDTH = 7  # the near arcs of each vertex that its steps see
ASCENT_BATCH = 20  # the fewest steps that are worth the pass over the matrix which ends them
MOST_ASCENT_STEPS = 1000
FIRST_STEPS, VERTICES_PER_STEP, MOST_FIRST_STEPS = 10, 25, 50  # and one for each member: a tenth of its time
CLOSING_STEPS = 150  # the most that only the reported gap gets
USEFUL_ASCENT = 1 / 3  # among many ties it closes less of the gap than this, and its arcs then mislead
MOST_COPIED_BYTES = 2**27  # of a matrix that is copied in the order of a tour, which gains a tenth in speed


def is_worth_renumbering(n: int, matrix_bytes: int) -> bool:
    """A smaller matrix stays in the processor's cache anyway, and a larger one is not worth a copy."""
    return n >= LARGE and matrix_bytes <= MOST_COPIED_BYTES


def list_width(n: int) -> int:
    return min(2 * n // 3, max(LEAST_WIDTH, n // VERTICES_PER_NEIGHBOUR), MOST_WIDTH)


def first_guided(n: int, skew: float, cycles: float, relaxes: bool) -> int:
    """The first restart whose lists the ascent guides."""
    is_city = n >= LEAST_CITY and cycles > LOOSE and skew > CITY_SKEW
    return 0 if (n >= LARGE or is_city) and not relaxes else FIRST_GUIDED


def ascent_steps(n: int, size: int) -> int:
    """How many have been taken in all before a guided restart."""
    return min(min(FIRST_STEPS + n // VERTICES_PER_STEP, MOST_FIRST_STEPS) + size, MOST_ASCENT_STEPS)


def closing_ascent_steps(n: int) -> int:
    return min(max(n - ASCENT_BATCH, ASCENT_BATCH), CLOSING_STEPS)


# Populations

FIRST_SIZE, MOST_SIZE = 10, 2048
FIRST_SIZE_WHEN_LARGE = 16
GROWTH, SYMMETRIC_GROWTH = 2, 1.5  # from one restart to the next
MOST_SLOTS = 2_000_000  # members times vertices, at some 50 bytes each
LEAST_CHILDREN, VERTICES_PER_CHILD = 30, 20  # of one pair: as in GA_EAX, and more on long tours
VERTICES_PER_CHANGE = 150  # a member takes one more child's changes at once for each so many
FIRST_THOROUGH = 2  # of the restarts on a problem that is not large
STALE, STALE_WHEN_LARGE = 4, 8  # so many generations without a better tour end a restart,
BUSY = 0.15  # unless more than this share of the members still gains
ELITE = 64  # the winners of so many restarts are kept
TIME_MARGIN = 0.85  # the share of the effort left that the last restart is planned to take
LAST_GROWTH = 2.5  # it may be so much larger than usual: one that ends beats two of which one does not


def first_size(n: int) -> int:
    return min(FIRST_SIZE, n // 4) if n < LARGE or n >= HUGE else FIRST_SIZE_WHEN_LARGE


def next_size(n: int, size: int, affordable: float, is_symmetric: bool) -> int:
    """The last size grown, or what the effort left allows. `affordable` members would take all of it."""
    wanted = int(size * (SYMMETRIC_GROWTH if is_symmetric else GROWTH))
    if TIME_MARGIN * affordable < LAST_GROWTH * wanted:
        wanted = max(FIRST_SIZE, int(TIME_MARGIN * affordable))
    return min(wanted, MOST_SIZE, MOST_SLOTS // n)


def children(n: int) -> int:
    return max(LEAST_CHILDREN, n // VERTICES_PER_CHILD)


def is_thorough(n: int, restart: int) -> bool:
    """Whether to look for joins that lower the cost. Small first populations fail for other reasons."""
    return n >= LARGE or restart >= FIRST_THOROUGH


def combined_children(n: int) -> int:
    return 1 + n // VERTICES_PER_CHANGE


def has_converged(n: int, size: int, stale: int, improved: int) -> bool:
    return improved <= (size * BUSY if stale >= (STALE if n < LARGE else STALE_WHEN_LARGE) else 0)


# Regions of the best tour, each solved as a small problem

FIRST_WITH_REGIONS = 2  # of the restarts. Before it the tour's large structure is seldom right yet.
EARLY_REGIONS = 1500  # from this many vertices they begin a restart sooner, since populations are slow
REGION_SIZE = 140  # vertices. Half as many miss most gains, and twice as many need a far larger population.
REGION_GROWTH = 10  # more of them with each restart, to reach what the last regions could not
REGION_SPREAD = 1.4  # the most by which one region is larger or smaller than that
VERTICES_PER_REGION_MEMBER = 8
REGION_ASCENT_STEPS, REGION_WIDTH = 20, 20  # of its own ascent, and its own lists
LEAST_AT_ONCE, VERTICES_PER_REGION_AT_ONCE = 4, 400  # more at once keep more threads busy, but clash more


def region_slots(n: int, restart: int, size: int) -> int:
    """How many members times vertices may be spent in vain: as many as the restart's population had."""
    return n * size if n >= LARGE and restart >= FIRST_WITH_REGIONS - (n >= EARLY_REGIONS) else 0


def region_size(n: int, restart: int, draw: float) -> int:
    """`draw` is a random number below 1."""
    return min(int((REGION_SIZE + REGION_GROWTH * restart) * REGION_SPREAD ** (2 * draw - 1)), n // 2)


def region_members(vertices: int) -> int:
    return vertices // VERTICES_PER_REGION_MEMBER


def regions_at_once(n: int) -> int:
    return max(LEAST_AT_ONCE, n // VERTICES_PER_REGION_AT_ONCE)


# Symmetric costs, which have kernels of their own

LEAST_SYMMETRIC = 41  # vertices. Fewer are solved as soon by the general course, which may also prove them.
SYMMETRIC_WIDTH = 10  # of the lists
ONE_TREE_BATCH, MOST_ONE_TREE_STEPS = 25, 125  # so many more steps of ascent before each restart, and in all
HEAT, COOLING = 10, 0.75  # a larger population has more variety to keep, and so stays warm for longer
LEAST_WARM, MEMBERS_PER_WARM, MOST_WARM = 4, 5, 20  # generations
MEMBERS_FOR_VARIETY = 30
STALE_WHEN_COLD = 4
WIDE_GAP, FIRST_IN_DOUBT = 0.025, 3  # of the cost, and the restart from which such a gap counts
LEAST_FOR_SYMMETRIC_REGIONS = 500  # vertices


def one_tree_steps(restart: int) -> int:
    """How many have been taken in all before a restart."""
    return min(ONE_TREE_BATCH * (1 + restart), MOST_ONE_TREE_STEPS)


def temperatures(size: int, excess: float) -> list[float]:
    """Of the first generations, the last first. `excess` is a member's above the bound, for each vertex."""
    count = min(LEAST_WARM + size // MEMBERS_PER_WARM, MOST_WARM)
    return [HEAT * excess * COOLING**k for k in reversed(range(count))]


def variety(size: int) -> float:
    """Of the first tours. Where small populations have failed, the ascent's solution probably misleads."""
    return min(max(size - FIRST_SIZE, 0) / MEMBERS_FOR_VARIETY, 1)


def has_cooled(size: int, stale: int, improved: int) -> bool:
    return improved <= (size * BUSY if stale >= STALE_WHEN_COLD else 0)


def trusts_one_trees(restart: int, cost: int, bound: int) -> bool:
    """Where their bound stays weak, as along a few lines, their candidates may miss the edges that matter.

    Every other restart then takes the general course, with its long lists.
    """
    return restart < FIRST_IN_DOUBT or restart % 2 == 0 or cost - bound <= WIDE_GAP * abs(cost)


# The symmetric relaxation, whose tours make good members where few streets are one-way

LEAST_RELAXED = 80  # vertices. Fewer are solved sooner by kicks,
MOST_RELAXED = 450  # and on more its tours are seldom right everywhere
MOST_RELAXED_SKEW = 2
MOST_ASYMMETRY = 0.35
RELAXED_SHARES = 1, 0.5, 0.25  # of the members, by restart. Its tours all overlook the same one-way gains.


def may_relax(n: int, skew: float) -> bool:
    return LEAST_RELAXED <= n <= MOST_RELAXED and skew < MOST_RELAXED_SKEW


def relaxed_members(restart: int, size: int) -> int:
    return int(size * RELAXED_SHARES[min(restart, len(RELAXED_SHARES) - 1)])


# When to stop without a limit

# The most members in all restarts: with their regions, about 2 s of them up to 1000 vertices. Then a fixed
# number, which keeps the tours within some 0.05 % of the optimum, until that would take a minute.
MOST_MEMBERS, QUICK_SLOTS, MEMBERS_WHEN_LARGE, SLOW_SLOTS = 2000, 150_000, 150, 1_000_000
USUAL_SHARE, MOST_SHARE = 0.3, 0.75  # of those. The rest is room for the last restart to end in.
MEMBERS_PER_VERTEX, ARCS_PER_MEMBER = 2.5, 45  # the usual effort on small problems, and on middling ones
PERSISTENCE = 2.2  # after a better tour, go on until so many times the members have been spent
SYMMETRIC_PATIENCE = 2  # those members take a third of the time
PATIENCE_BEFORE_A_PROOF = 1 / 12  # the prover finds good tours too, and calls for more restarts


def members_allowed(n: int) -> float:
    return min(MOST_MEMBERS, max(QUICK_SLOTS / n, MEMBERS_WHEN_LARGE), SLOW_SLOTS / n)


def members_wanted(n: int, spent_at_last_gain: int) -> float:
    """How many members to evolve in all."""
    most = members_allowed(n)
    usual = min(max(MEMBERS_PER_VERTEX * n, n**2 / ARCS_PER_MEMBER), USUAL_SHARE * most)
    return min(max(usual, PERSISTENCE * spent_at_last_gain), MOST_SHARE * most)
