import numpy as np

from instances.stream import RandomStream


def test_words_are_those_of_splitmix64_in_python_integers():
    stream = RandomStream("a", 1)
    state, expected = stream.start, []
    for _ in range(50):
        state = z = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        expected.append(z ^ z >> 31)
    assert stream.words(7).tolist() + stream.words(43).tolist() == expected


def test_integers_cover_their_range_evenly_with_both_ends():
    values, counts = np.unique(RandomStream(0).integers(-2, 3, 100, 600), return_counts=True)
    assert values.tolist() == [-2, -1, 0, 1, 2, 3]
    assert np.all(abs(counts - 10_000) < 400)
