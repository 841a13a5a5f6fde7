"""A page's text lines -> what stands in each: glyphs, signs and words."""

from dataclasses import replace

from devcore.methods.base import Method
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.classification import Reading, read_segments, with_end_slashes_doubted
from devcore.sheets.lines.habits import settled_by_habit
from devcore.sheets.lines.other_alphabets import alphabets_of
from devcore.sheets.lines.pieces import with_pieces_joined
from devcore.sheets.lines.prediction import predict
from devcore.sheets.lines.segmentation import segment_lines
from devcore.sheets.lines.upright import PageProposal
from devcore.sheets.lines.words import doubted_beside_words, is_prose, with_whole_words
from devcore.sheets.paper.crops import Zone
from devcore.sheets.paper.view import View


def read_lines(
    first: PageProposal, judge: Method
) -> tuple[dict[TextLine, list[Reading]], str | None]:
    """Also the alphabet that reads most of the page better, if there is one."""
    if judge.alphabet.has_letters:
        return first.letters, None
    page, alphabet = first.page, judge.alphabet
    lines = [line for row in first.rows for line in row.lines]
    predictions = {p: first.predictions.get(p) or predict(p, page, alphabet) for p in lines}
    found = segment_lines(predictions, page, alphabet)
    segments = [segment for segments in found.values() for segment in segments]
    others, better = alphabets_of(found, page, alphabet.id)
    readings = settled_by_habit(read_segments(segments, judge, others, better))
    readings = [_doubted_at_edge(each, page.view) for each in readings]
    in_prose, rest = is_prose(readings), iter(readings)
    by_line = {}
    for line, own in found.items():
        height = line.midline.height
        whole = with_pieces_joined([next(rest) for _ in own], height, judge)
        by_line[line] = with_whole_words(with_end_slashes_doubted(whole), height, in_prose=in_prose)
    for row in first.rows:
        across = [each for line in row.lines for each in by_line[line]]
        rest = iter(doubted_beside_words(across, page.mark_height))
        by_line |= {line: [next(rest) for _ in by_line[line]] for line in row.lines}
    return by_line, better


def _doubted_at_edge(reading: Reading, view: View) -> Reading:
    """Half a 3 is a good 2."""
    if reading.doubt or not view.reaches(reading.ink, Zone.EDGE):
        return reading
    return replace(reading, doubt="Part of it may be lost at the edge of the paper.")
