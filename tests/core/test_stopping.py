from memetsp.core.stopping import StoppingCriterion


def test_the_count_of_work_stops_the_search_at_its_limit_and_never_passes_it():
    stopping = StoppingCriterion(max_iterations=10)
    stopping.count_iterations(9)
    assert not stopping.finished()
    stopping.count_iterations(5)
    assert (stopping.iterations, stopping.stop_reason) == (10, "max_iterations")


def test_seeds_differ_from_one_another_and_repeat_with_the_first():
    def seeds(first):
        stopping = StoppingCriterion(seed=first)
        return [stopping.draw_seed() for _ in range(50)]

    assert seeds(1) == seeds(1)
    assert len({*seeds(1), *seeds(2)}) == 100
