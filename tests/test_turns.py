from concurrent.futures import ThreadPoolExecutor

import pytest

from devcore import turns
from devcore.turns import SMALL_WORK, Load, spare_turn


def load_of(share, step):
    """After five seconds in which it was asked at every step."""
    now = [0.0]
    load = Load(lambda: now[0], lambda: share * now[0])
    while now[0] < 5:
        now[0] += step
        load.share()
    return load


def gets_a_turn():
    with spare_turn() as has_turn:
        return has_turn


@pytest.mark.parametrize("step", [0.01, 0.3])
def test_the_load_is_the_share_of_a_core_however_often_it_is_asked(step):
    assert load_of(0.7, step).share() == pytest.approx(0.7, abs=0.01)


def test_work_that_may_be_long_past_does_not_count():
    assert load_of(0.7, 4).share() == 0


def test_spare_work_is_dropped_under_load_and_behind_other_work(monkeypatch):
    monkeypatch.setattr(turns, "_LOAD", load_of(0.7, 0.1))
    assert not gets_a_turn()
    monkeypatch.setattr(turns, "_LOAD", load_of(0.2, 0.1))
    with ThreadPoolExecutor(1) as other_visitor:
        with SMALL_WORK:
            assert not other_visitor.submit(gets_a_turn).result()
        assert other_visitor.submit(gets_a_turn).result()
    assert gets_a_turn()
