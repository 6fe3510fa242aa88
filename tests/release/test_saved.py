"""A study saved by a release reopens with the numbers that the release gave."""

import pytest

import hydrostats as hs
from tests.release import saved

FILES, NUMBERS = saved.read("1.1.0")


@pytest.mark.parametrize("name", FILES)
def test_a_study_of_release_1_1_keeps_its_numbers(name):
    found = saved.numbers(name, hs.analyze(FILES[name]))
    for what, released in NUMBERS[name].items():
        assert found[what] == pytest.approx(released, rel=1e-5), what
