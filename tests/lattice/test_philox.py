import numpy as np
import pytest
from scipy import stats

from herdlab.compiled import kernel
from herdlab.lattice import philox
from herdlab.lattice.rules import fermi


@pytest.mark.parametrize(
    ("counter", "key", "expected"),
    [
        ("0 0 0 0", "0", "6627e8d5 e169c58d bc57ac4c 9b00dbd8"),
        ("ffffffff " * 4, "ffffffffffffffff", "408f276d 41c83b0e a20bc7c6 6d5451fd"),
        (
            "243f6a88 85a308d3 13198a2e 03707344",
            "299f31d0a4093822",
            "d16cfe09 94fdcceb 5001e420 24126ea1",
        ),
    ],
)
def test_the_known_answers_of_salmon_and_others(counter, key, expected):
    arguments = [np.uint64(int(word, 16)) for word in (*counter.split(), key)]
    assert compiled_philox(*arguments) == tuple(int(word, 16) for word in expected.split())


compiled_philox = kernel(philox.philox)


def test_seed_size_and_stream_each_change_the_numbers():
    streams = [
        philox.first_words(*key, 2000) for key in ((1, 9, 0), (2, 9, 0), (1, 8, 0), (1, 9, 1))
    ]
    assert len({stream.tobytes() for stream in streams}) == 4
    assert stats.kstest(np.ravel(streams) / 2**32, "uniform").pvalue > 1e-4


def test_one_word_picks_every_link_of_a_torus_evenly():
    L = 6
    words = philox.first_words(1, L, 0, 20_000).ravel()
    rests = np.array([compiled_rest(word, L) for word in words], np.uint64)
    rows, columns = (each.astype(np.uint64) * L >> 32 for each in (words, rests))
    links = ((rows * L + columns) * 4 + (rests & 3)).astype(int)
    assert stats.chisquare(np.bincount(links, minlength=4 * L * L)).pvalue > 1e-4


compiled_rest = kernel(philox.rest)


def test_probabilities_resolve_to_one_word():
    chances = np.array([-1, 0, 1e-17, 2.0**-32, 0.5, 1, 7])
    assert philox.words_under(chances).tolist() == [0, 0, 0, 1, 2**31, 2**32, 2**32]


def test_the_portable_fermi_function():
    gains = np.linspace(-60, 60, 2001)
    np.testing.assert_allclose(fermi(gains), stats.logistic.cdf(gains), rtol=1e-13, atol=1e-17)
