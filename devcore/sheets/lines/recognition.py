"""A page's text lines -> what stands in each: glyphs, signs and words."""

from devcore.methods.base import Method
from devcore.sheets.layout.text_lines import TextLine
from devcore.sheets.lines.finding import finds_of
from devcore.sheets.lines.habits import settled_by_habit
from devcore.sheets.lines.judging import Judgement, judge_finds
from devcore.sheets.lines.looking import look_at
from devcore.sheets.lines.upright import Attempt
from devcore.sheets.lines.words import is_prose, with_whole_words


def read_lines(first: Attempt, judge: Method) -> dict[TextLine, list[Judgement]]:
    if judge.alphabet.has_letters:
        return first.letters
    page, alphabet = first.page, judge.alphabet
    lines = [line for row in first.rows for line in row.lines]
    looks = {p: first.looks.get(p) or look_at(p, page, alphabet) for p in lines}
    found = finds_of(looks, page, alphabet)
    finds = [find for finds in found.values() for find in finds]
    judgements = settled_by_habit(judge_finds(finds, judge))
    in_prose, rest = is_prose(judgements), iter(judgements)
    return {
        line: with_whole_words(
            [next(rest) for _ in own],
            line.course.height,
            in_prose=in_prose,
        )
        for line, own in found.items()
    }
