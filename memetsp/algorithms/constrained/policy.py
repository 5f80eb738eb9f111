"""Every choice that the search under rules makes, and the numbers behind it.

Effort is counted in steps of annealing, which take some 25 microseconds at 200 vertices. The numbers that
shape a single step stand in its kernel. `density` is the share of all pairs of vertices whose order is
settled once the problem has been tightened. A usual cost is what a good arc adds to the assignment bound.
"""

from typing import NamedTuple

from memetsp.core.constrained.network import Network

TINY = 3  # up to this many vertices there are two orders at most, and the kernels need more

ALWAYS_PROVED = 12  # up to this many, a problem with penalties or ties is solved exactly, asked for or not
LEAST_FOR_BATCHES = 22  # fewer are soon solved anyway, and a look for families would slow them

# Ties

TIE_SHARE = 0.03  # of a limit is kept for them
TIE_PATIENCE = 0.1  # of the usual, after a search that had no limit and ended without a proof
TIE_MEMORY = 2**23  # bytes for the paths that their exact search remembers

# Rounds

FIRST_STEPS_PER_VERTEX = 2  # a short first round, so that every method has had a turn early
MOST_STEPS = 2**30  # of a round: hours
DENSE = 0.5  # from this density on, a beam finds the best tour as often as the population does
SMALL = 50  # up to this many vertices it may well end in a proof, whatever the density
SPARSE_SHARE = 1 / 12  # for a beam that is likely to do neither
PROOF_SHARE = 2  # the population still gets a third, since a better tour prunes the proof


def exact_share(n: int, density: float, has_tour: bool, prove: bool) -> float:
    """The exact search's effort in a round, over the population's."""
    if prove:
        return PROOF_SHARE
    return 1 if density >= DENSE or n <= SMALL or not has_tour else SPARSE_SHARE


# The exact search

MEMORY = 384 * 2**20  # bytes for a beam, or for the tables of the depth-first search
ARCS_PER_STEP = 2500  # it tries so many arcs in the time of one step
WIDENING = 3  # from one beam to the next
TIME_WEIGHTS = (0.3, 1.0, 0.1)  # beams take these in turn, since none suits all windows
TIME_FACTOR_WITHOUT_TOUR = 10  # until there is a tour, time counts so much more
SETS_PER_WIDTH = 256  # a beam as wide as the number of vertex sets over this costs as much as their table
MEMO_PER_TABLE = 16  # beside that table, the depth-first search gets at most so many times its memory
PRICE_RANGE, PRICE_BISECTIONS = 1000, 14  # the price of time is found to 0.1 % within this factor of usual
TREE_BATCH = 1_000_000  # arcs that it tries before the other methods may have a turn


def time_weight(beam: int, has_tour: bool) -> float:
    return TIME_WEIGHTS[beam % len(TIME_WEIGHTS)] * (1 if has_tour else TIME_FACTOR_WITHOUT_TOUR)


# The population. A new member is one that a restart makes from scratch.
# Temperatures are in usual costs, and distances are shares of a tour's arcs.


class Breeding(NamedTuple):
    first_temperature: float  # of a new member, at which the tour's whole course can still change
    child_temperature: float
    child_steps: int  # few, since they are all spent where the child differs from its parents
    survivors: float  # old members for each new one. More would draw the population their way


WARM = 0.3  # here only a tour's details change
USUAL_BREEDING = Breeding(first_temperature=2.0, child_temperature=WARM, child_steps=30, survivors=0.5)
COLD = 0.05  # all annealing ends here, where hardly any worse tour is accepted
FIRST_NEW_MEMBERS, NEW_MEMBER_STEPS_PER_VERTEX = 6, 2
OPTIONAL_SHARE = (
    0.25  # of those steps where vertices may be left out: crossing then gains more than annealing
)
LATE_VERTICES = 150  # under late costs a step is dear, and more vertices than this bring no more steps
GROWTH = 1.5  # of the new members' number at each restart. Their steps grow by its root
MOST_GROWTH = 20  # restarts that bring growth. By then one takes hours
MOST_NEW_MEMBERS = 64  # beyond this, a restart's growth goes only to their steps
MOST_SLOTS = 250_000  # members times vertices, at some 300 bytes each
CROSSING_STEPS = 8  # making a child takes as long as so many steps
ADOPTION_SHARE = 0.1  # of a round's steps go to each tour that another method brings, up to a new member's
CLONE = 0.05  # members closer than this are as good as one
UNLIKE = 0.1  # a child this far from all members may replace the worst
STALE = 10  # so many generations without a better tour bring a restart,
BUSY = 0.25  # unless more than this share of the members still gains
BATCH_STEPS = 500  # after so many, an annealing's best tour is shown to the search
CROSSINGS_PER_TASK = 10  # a child is as much work for a thread as so many pairs of edge assembly


def new_members(network: Network, restart: int) -> tuple[int, int]:
    """How many new members a restart makes, and the steps of each."""
    n = network.n
    growth = GROWTH ** min(restart, MOST_GROWTH)
    most = min(MOST_NEW_MEMBERS, max(FIRST_NEW_MEMBERS, MOST_SLOTS // n))
    steps = NEW_MEMBER_STEPS_PER_VERTEX * n * growth**0.5
    if network.has_optional:
        steps *= OPTIONAL_SHARE
    if network.has_late_costs:
        steps *= min(1, LATE_VERTICES / n)
    return min(int(FIRST_NEW_MEMBERS * growth), most), int(steps)


def adoption_steps(n: int, steps: int) -> int:
    return min(int(ADOPTION_SHARE * steps), NEW_MEMBER_STEPS_PER_VERTEX * n)


# The population under pairs, which plans its steps from one restart to the next

PAIRED_BREEDING = Breeding(first_temperature=6.0, child_temperature=4.0, child_steps=8, survivors=0.1)
FIRST_PLAN = 12  # steps for each vertex
PLAN_GROWTH = 5  # at each restart
MOST_STRETCH = 3  # a plan is made so many times as long, if it then ends with the limit
NEW_MEMBERS_SHARE = 0.2  # of a plan's steps
MEMBERS_PER_ROOT = 1.3  # new members, over the root of the plan's steps for each vertex
FIRST_RADIUS = 0.7  # of the usual displacement between two members after a restart
ALWAYS_EXPLORED = 500  # vertices
AMPLE_STEPS_PER_PAIR = 0.3  # of vertices, in a plan that can explore fully


def planned_steps(n: int, restart: int) -> int:
    return FIRST_PLAN * n * int(PLAN_GROWTH ** min(restart, MOST_GROWTH))


def exploration(n: int, steps: float) -> float:
    """Scales the radius and the heat of children. A long tour in a short plan gains more by its details."""
    return min(1, max((ALWAYS_EXPLORED / n) ** 2, steps / (AMPLE_STEPS_PER_PAIR * n**2)))


def paired_breeding(exploration: float) -> Breeding:
    temperature = max(WARM, exploration * PAIRED_BREEDING.child_temperature)
    return PAIRED_BREEDING._replace(child_temperature=temperature)


def planned_members(n: int, steps: float) -> tuple[int, int]:
    """How many new members suit a plan of so many steps, and the steps of each."""
    count = min(int(MEMBERS_PER_ROOT * (steps / n) ** 0.5), MOST_NEW_MEMBERS, MOST_SLOTS // n)
    count = max(count, FIRST_NEW_MEMBERS)
    return count, int(NEW_MEMBERS_SHARE * steps / count)


# Tour merging

MERGED = (3, 8)  # the best so many members are merged. Few agree on more, and many have more to offer
MERGE_SHARE = 0.05  # of a round's steps, for each merge
MERGE_MEMORY = MEMORY // 8
ARCS_PER_PATH = 40  # what extending a path of such a beam counts as


def merge_width(n: int, steps: int) -> int:
    return int(MERGE_SHARE * steps * ARCS_PER_STEP / (ARCS_PER_PATH * n)) + 1


# The relaxation

LATE_ROUND = 4  # under dense rules it only tightens the bound, which can wait until this round
NEARLY_FREE = 0.1  # usual costs for each vertex. Rules that cost less leave most of the plain tour as it is
STEPS_PER_PATIENCE = 200  # for each vertex: they take about as long as `auto` with a patience of 1
MOST_PATIENCE = 1e6  # that `auto` accepts


def is_time_to_relax(round_number: int, density: float, has_tour: bool) -> bool:
    return round_number >= LATE_ROUND or (has_tour and density < DENSE)


# When to stop without a limit

LEAST_STEPS, STEPS_PER_PAIR = 4000, 0.6  # the usual effort grows with the square of the vertices
MOST_VERTEX_STEPS, STEP_OVERHEAD = 40_000_000, 200  # a step's time grows as n plus the overhead
LATE_SLOWDOWN = 8  # under late costs it is so many times as long
PAIRED_EFFORT = 0.7  # of the usual, since a step among pairs takes longer
PERSISTENCE = 2.5  # after a better tour, go on until so many times the steps have been made
MISS_STEPS_PER_VERTEX, MOST_MISS_STEPS = 20, 4000  # towards the nearest miss, once it is proved to be one


def steps_wanted(network: Network, made_at_last_gain: int, has_tour: bool) -> float:
    n = network.n
    most = MOST_VERTEX_STEPS / (n + STEP_OVERHEAD) / (LATE_SLOWDOWN if network.has_late_costs else 1)
    usual = max(LEAST_STEPS, STEPS_PER_PAIR * n**2)
    if not has_tour:
        return most
    if network.is_paired:  # gains come up to the end of a plan, so a late one promises nothing
        return PAIRED_EFFORT * min(usual, most)
    return min(max(usual, PERSISTENCE * made_at_last_gain), most)


def miss_steps(n: int) -> int:
    return min(MISS_STEPS_PER_VERTEX * n, MOST_MISS_STEPS)
