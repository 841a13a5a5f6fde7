"""What the hall sees: how to join, and each method's score on the room."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from urllib.parse import urlsplit

import segno

from devcore.addresses import is_local
from devcore.classroom.records import Entry, Visibility
from devcore.classroom.tally import LEAST_FOR_PERCENTAGE, Score, Tally
from devcore.methods import METHODS
from devcore.studies.evaluation import Report
from ui.classroom.markup import tile, with_value
from ui.figures.words import counted, percent, text

# Each paper's highest figure, on its own data. The terminal-point paper gives none.
CLAIMS = {
    "segments-binary": 0.95,
    "segments-halftone": 0.98,
    "grid": 1.0,
    "shadow-chain": 0.98,
    "dct": 0.55,
}
_NEWEST, _CONFUSIONS, _PER_CONFUSION, _HARDEST = 9, 3, 3, 4
_NONE = "<p>None yet.</p>"


def join_screen(tally: Tally, joined: int, address: str) -> str:
    info = tally.info
    warning = (
        '<p class="warning">Phones cannot reach this address. Put this computer on their '
        "network, and start the app with <code>devcore app --host</code>.</p>"
    )
    return (
        f'<div class="screen joining">{_qr_code(address, info.code)}<section>'
        f"<h1>Can a computer read your hand?</h1><p>Scan the square, or open</p>"
        f'<p class="address">{_spoken(address)}</p><p>and type</p><p class="code">{info.code}</p>'
        f"{warning * is_local(urlsplit(address).hostname)}"
        f'<p class="turnout"><b>{joined}</b> joined · <b>{tally.counted:,}</b> drawn</p>'
        f"{_newest(tally.shown, 6)}</section></div>"
    )


def wall(tally: Tally, reports: Mapping[str, Report], address: str) -> str:
    info = tally.info
    return (
        f'<div class="screen wall"><div>{_scores(tally, reports)}'
        f"<section><h2>Just in <small>{_off_the_wall(tally)}</small></h2>"
        f"{_newest(tally.shown, _NEWEST)}</section></div>"
        f'<div><section class="way-in">{_qr_code(address, info.code)}'
        f'<div><p class="address">{_spoken(address)}</p><p class="code">{info.code}</p></div>'
        f"</section>{_confusions(tally)}{_hardest(tally)}</div></div>"
    )


def _score_words(score: Score) -> str:
    """A count, until there are enough drawings for a percentage to mean something."""
    return percent(score.accuracy) if score.has_percentage else f"{score.correct} of {score.total}"


def interval_words(score: Score) -> str:
    low, high = score.interval
    return f"{100 * low:.0f}–{100 * high:.0f}"


def score_bar(score: Score, *marks: str) -> str:
    """A bar from 0 to 100%, with the 95% interval across its end once that is given in words."""
    parts = f'<i class="fill" style="width:{score.accuracy if score.total else 0:.1%}"></i>'
    if score.has_percentage:
        low, high = score.interval
        parts += f'<i class="range" style="left:{low:.1%};width:{high - low:.1%}"></i>'
    return f'<div class="track">{parts}{"".join(marks)}</div>'


def _scores(tally: Tally, reports: Mapping[str, Report]) -> str:
    people = len(tally.writers)
    counts = f"{counted(tally.counted, 'drawing')} by {counted(people, 'writer')}"
    title = counts if people else "No drawings yet"
    rows = "".join(
        _score_row(method_id, tally.score(method_id), reports.get(method_id))
        for method_id in METHODS
    )
    unit = "95% interval" if tally.counted >= LEAST_FOR_PERCENTAGE else "read right"
    return (
        f'<table class="scores"><thead><tr><td colspan="2"><h1>{title}</h1></td>'
        f'<th scope="col" class="room">This room<small>{unit}</small></th>'
        '<th scope="col" class="test">▼ Our<br>test</th>'
        f'<th scope="col" class="paper">▲ Paper<br>claims</th></tr></thead><tbody>{rows}</tbody>'
        "</table>"
    )


def _score_row(method_id: str, score: Score, report: Report | None) -> str:
    tested, claim = report.accuracy if report else None, CLAIMS.get(method_id)
    marks = [
        f'<i class="{kind}" style="left:{value:.1%}"></i>'
        for kind, value in (("test", tested), ("paper", claim))
        if value
    ]
    here = f"<b>{_score_words(score)}</b>" if score.total else "–"
    if score.has_percentage:
        here += f"<small>{interval_words(score)}</small>"
    return (
        f'<tr><th scope="row">{METHODS[method_id].title}</th><td>{score_bar(score, *marks)}</td>'
        f'<td class="room">{here}</td><td class="test">{percent(tested) if tested else "–"}</td>'
        f'<td class="paper">{percent(claim) if claim else "–"}</td></tr>'
    )


def _off_the_wall(tally: Tally) -> str:
    held, dropped = (
        len(tally.by_visibility[each]) for each in (Visibility.HELD, Visibility.DROPPED)
    )
    notes = {f"{held} held back, but counted": held, f"{dropped} hidden, not counted": dropped}
    return " · ".join(note for note, count in notes.items() if count)


def _newest(shown: Sequence[Entry], places: int) -> str:
    """A new drawing takes the oldest one's place, so that the others stay where they are."""
    tiles = ['<span class="tile empty"></span>'] * places
    for index in range(max(0, len(shown) - places), len(shown)):
        tiles[index % places] = tile(shown[index])
    return f'<div class="tiles newest" style="--places:{places}">{"".join(tiles)}</div>'


def _confusions(tally: Tally) -> str:
    rows = "".join(
        f'<div class="confusion"><div><p>{with_value(each.label)} <span>read as</span> '
        f"{with_value(each.answer)}</p><p>{counted(len(each.entries), 'drawing')}, "
        f"{counted(len(each.methods), 'method')}</p></div>"
        f"{''.join(tile(entry) for entry in each.entries[-_PER_CONFUSION:])}</div>"
        for each in tally.confusions(_CONFUSIONS)
    )
    return f'<section class="confusions"><h2>Commonest confusions</h2>{rows or _NONE}</section>'


def _hardest(tally: Tally) -> str:
    tiles = "".join(
        tile(entry, f"{with_value(entry.label)} <b>{len(entry.fooled)} ✗</b>")
        for entry in tally.hardest(_HARDEST)
    )
    body = f'<div class="tiles" style="--places:{_HARDEST}">{tiles}</div>' if tiles else _NONE
    return f'<section class="hardest"><h2>Fooled the most methods</h2>{body}</section>'


def _spoken(address: str) -> str:
    return text(address.partition("://")[2])


@lru_cache(maxsize=16)
def _qr_code(address: str, code: str) -> str:
    link = f"{address}?code={code}"
    picture = segno.make_qr(link, error="l").png_data_uri(border=3)
    return f'<img class="class-qr" src="{picture}" alt="QR code for {text(link)}">'
