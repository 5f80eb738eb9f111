from functools import partial
from time import sleep

import numpy as np
import pytest

from memetsp.algorithms.thread_pool import ThreadPool
from memetsp.core.search import Search


@pytest.fixture(params=[1, 2, 5])
def pool(request):
    threads = ThreadPool(Search(np.ones((5, 5), int), threads=request.param))
    yield threads
    threads.dismiss()


def test_outcomes_come_in_order_each_once_and_tasks_are_drawn_equally_far_ahead(pool):
    ran, outcomes, seen_when_drawn = [], [], []

    def task(number):
        sleep(0.001 * (number * 7 % 3))
        ran.append(number)
        return number

    def tasks():
        for number in range(12):
            seen_when_drawn.append(len(outcomes))
            yield partial(task, number)

    for outcome in pool.in_order(tasks(), at_once=3):
        outcomes.append(outcome)
    assert outcomes == sorted(ran) == list(range(12))
    assert seen_when_drawn == [max(0, number - 2) for number in range(12)]


def test_a_tasks_error_reaches_the_caller(pool):
    with pytest.raises(ZeroDivisionError):
        list(pool.in_order([int, lambda: 1 / 0, int], at_once=2))
