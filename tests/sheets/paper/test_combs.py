import numpy as np
import pytest

from devcore.imaging.tracing import trace_lines
from devcore.sheets.paper.combs import find_combs


def combs_of(places, height):
    mask = np.zeros((200, 700), dtype=bool)
    mask[150:152, 50:532] = True
    for left in places:
        mask[150 - height : 150, left : left + 2] = True
    return list(find_combs(mask, trace_lines(mask, shortest=200, thickest=10, gap=0)))


@pytest.mark.parametrize("height", [18, 60])
def test_a_comb_has_a_cell_between_each_two_ticks_even_with_one_hidden(height):
    (comb,) = combs_of([left for left in range(50, 531, 60) if left != 230], height)
    assert [cell.left for cell in comb.cells] == pytest.approx(range(50, 471, 60), abs=1.5)
    assert [tick.length for tick in comb.ticks] == pytest.approx([height] * 9, abs=2)


@pytest.mark.parametrize("places", [range(150, 400, 40), (50, 95, 180, 222, 310, 395, 440, 530)])
def test_ones_written_on_a_line_are_no_comb(places):
    assert not combs_of(places, 40)
