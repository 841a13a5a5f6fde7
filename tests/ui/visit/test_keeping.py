"""How long the server holds a visitor's work, and what their browser stores."""

import base64
import json
import weakref

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from devcore.alphabets import ARABIC_INDIC, DEVANAGARI
from devcore.data.sample_book import DRAWN, LOADED, SYNTHETIC
from devcore.data.synthetic.examples import example_picture
from devcore.files.decode import load_picture
from devcore.files.picture import png_bytes
from devcore.imaging.glyph import prepare_glyph
from devcore.limits import MEGABYTE
from tests import conftest
from tests.sheet_pages import page_of, reader
from ui.visit.lifetime import FREED, IDLE, LONGEST_ABSENCE, WorkRegistry
from ui.visit.stored import FORMAT, restore_tab, restore_work, tab_record, unsent_records
from ui.visit.visitor import Photo, Visitor

STORE = conftest.STORED / "browser-store-1"
STORED = json.loads((STORE / "store.json").read_text(encoding="utf-8"))


class Server:
    """A registry of 10 MB, with a clock and connections that the test controls."""

    def __init__(self):
        self.now, self.connected = 0, set()
        self.registry = WorkRegistry(self.connected.__contains__, 10 * MEGABYTE, lambda: self.now)

    def arrive(self, session, token=None, megabytes=0):
        self.now += 1
        self.connected.add(session)
        visitor = self.registry.open_tab(token, session)
        if megabytes:
            visitor.sheets.add(f"{session}.pdf", bytes(megabytes * MEGABYTE))
        return visitor

    def wait(self, seconds):
        self.now += seconds
        self.registry.sweep()


def test_a_reload_carries_on_and_a_second_tab_draws_apart():
    server = Server()
    first = server.arrive("a")
    first.drawing.add([(1, 1), (90, 90)])
    second = server.arrive("b", first.work.token)
    second.drawing.add([(5, 5), (50, 5)])
    second.remember("key", "secret")
    assert [len(tab.drawing.strokes) for tab in (first, second)] == [1, 2]
    assert first.recall("key") == "secret"
    server.connected.remove("a")
    assert server.arrive("c", first.work.token) is first
    stranger = server.arrive("d", "not a token")
    assert (stranger.drawing.strokes, stranger.recall("key")) == ((), None)


def test_the_longest_absent_give_way_and_are_told():
    server = Server()
    here, early, late = (server.arrive(name, megabytes=3) for name in ("here", "early", "late"))
    file = weakref.ref(early.sheets.files[early.sheets.shown[0]])
    unsent_records(early.work)
    server.connected -= {"early", "late"}
    newcomer = server.arrive("new", megabytes=3)
    assert [len(each.sheets.files) for each in (here, early, late, newcomer)] == [1, 0, 1, 1]
    assert file() is None
    back = server.arrive("early again", early.work.token)
    assert back.work.news == [FREED]
    assert [file.name for file in back.sheets.missing.values()] == ["early.pdf"]


def test_those_at_work_keep_their_files_until_they_are_idle():
    server = Server()
    busy = server.arrive("busy", megabytes=8)
    newcomer = server.arrive("new", megabytes=3)
    assert "memory is full" in newcomer.sheets.refusals[0]
    assert len(busy.sheets.files) == 1
    server.wait(IDLE)
    newcomer.sheets.add("again.pdf", bytes(3 * MEGABYTE))
    assert [len(each.sheets.files) for each in (busy, newcomer)] == [0, 1]


def test_work_outlives_an_hours_sleep_and_is_then_freed_though_a_session_refers_to_it():
    server = Server()
    visitor = server.arrive("a", megabytes=2)
    file = weakref.ref(visitor.sheets.files[visitor.sheets.shown[0]])
    server.wait(2 * LONGEST_ABSENCE)  # an open tab is not absent
    server.connected.clear()
    server.wait(3600)
    assert file() is not None
    server.wait(LONGEST_ABSENCE)
    assert (file(), server.registry.size) == (None, 0)
    back = server.arrive("b", visitor.work.token)
    assert (back.is_restoring, back.work.news) == (True, [FREED])


def test_a_photo_is_read_as_a_sheet_from_its_own_file_and_turn():
    content = png_bytes(np.rot90(np.kron(page_of("456"), np.ones((7, 7), dtype=np.uint8))))
    photo = Photo("big.png", load_picture(content), turn=90, content=content)
    assert photo.picture.scale == 2
    (visitor := Visitor()).show_photo(photo)
    visitor.read_as_sheet()
    list(visitor.sheets.read(reader()))
    page = visitor.sheets.edited(visitor.sheets.shown).page
    assert page.lines() == ["४५६"]
    assert 7 * 210 < page.glyphs[-1].box.right < 7 * 240


def restored(records=STORED["records"]):
    visitor = Visitor()
    return visitor, restore_work(visitor.work, records)


def test_a_browser_store_of_format_1_opens_whole():
    assert STORED["state"]["format"] == 1 <= FORMAT
    visitor, left_out = restored()
    assert left_out + restore_tab(visitor, STORED["tab"], ()) == 0
    assert (visitor.alphabet, visitor.method_id, visitor.example) == (DEVANAGARI, "grid", None)
    assert [len(each.strokes) for each in (visitor.drawing, visitor.practice)] == [1, 2]
    assert visitor.recall("class-key") == "a made-up key"
    samples = [(sample.label, sample.origin) for sample in visitor.book.samples.values()]
    assert samples == [("४", DRAWN), ("७", LOADED), ("०", SYNTHETIC)]
    assert (len(visitor.book.for_training()), visitor.book.has_had_starters) == (3, True)
    assert len(visitor.work.books[ARABIC_INDIC].samples) == 1
    glyph = prepare_glyph(example_picture("४"), DEVANAGARI)
    assert visitor.models[DEVANAGARI].methods["grid"].classify([glyph])[0].label == "४"

    sheets = visitor.sheets
    assert [file.name for file in sheets.missing.values()] == ["sheet.png"]
    sheets.add("sheet.png", (STORE / "sheet.png").read_bytes())
    list(sheets.read(reader()))
    assert sheets.edited(sheets.shown).page.lines(ascii_digits=True) == ["4.678", "29"]
    assert sheets.missing == {}


def test_what_is_stored_today_opens_as_the_same_work():
    visitor, _ = restored()
    restore_tab(visitor, STORED["tab"], ())
    records = unsent_records(visitor.work)
    again, left_out = restored(records)
    assert left_out + restore_tab(again, tab_record(visitor), ()) == 0
    assert records.keys() == STORED["records"].keys()
    assert (unsent_records(again.work), tab_record(again)) == (records, tab_record(visitor))


def test_each_change_is_sent_once_and_a_deletion_is_not_undone_by_a_late_tab():
    visitor, _ = restored()
    unsent_records(visitor.work)
    assert unsent_records(visitor.work) == {}
    (sample,) = visitor.book.of_class("४")
    visitor.remove_samples([sample])
    visitor.remember("class-key", "another")
    name = f"sample/devanagari/{sample.name}"
    assert unsent_records(visitor.work) == {name: None, "note/class-key": '"another"'}
    restore_work(visitor.work, STORED["records"])
    assert (visitor.book.of_class("४"), visitor.recall("class-key")) == ([], "another")
    visitor.work.sample_history.undo()
    assert unsent_records(visitor.work) == {name: STORED["records"][name]}


def test_a_links_parameters_come_before_the_stored_ones():
    visitor = Visitor(example="५", link=frozenset({"example"}))
    restore_tab(visitor, STORED["tab"], ())
    assert (visitor.example, visitor.method_id, visitor.drawing.strokes) == ("५", "grid", ())
    restore_tab(back := Visitor(), tab_record(visitor), ())
    assert (back.example, len(back.drawing.strokes)) == (None, 1)


@pytest.mark.parametrize(
    "change",
    [
        {"label": "٣"},
        {"png": base64.b64encode(png_bytes(np.zeros((900, 900), np.uint8))).decode()},
        {"png": "AAAA"},
        {"added": float("nan")},
    ],
)
def test_a_damaged_record_is_left_out_and_the_rest_comes_back(change):
    records = dict(STORED["records"]) | {"from-a-later-release/x": "1"}
    name = next(name for name in records if name.startswith("sample/devanagari"))
    records[name] = json.dumps(json.loads(records[name]) | change)
    visitor, left_out = restored(records)
    assert (left_out, len(visitor.book.samples), len(visitor.models)) == (1, 2, 1)
    assert [key for key, text in unsent_records(visitor.work).items() if text is None] == [name]


JUNK = some.recursive(
    some.none() | some.booleans() | some.integers() | some.floats() | some.text(max_size=4),
    lambda inner: some.lists(inner, max_size=6) | some.dictionaries(some.text(max_size=4), inner),
    max_leaves=6,
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(some.data())
def test_junk_anywhere_in_a_record_raises_nothing(data):
    def spoiled(value):
        if not isinstance(value, dict | list) or not value or data.draw(some.integers(0, 5)) == 5:
            return data.draw(JUNK)
        keys = list(value) if isinstance(value, dict) else range(len(value))
        key = data.draw(some.sampled_from(keys))
        value[key] = spoiled(value[key])
        return value

    name = data.draw(some.sampled_from(["tab", *STORED["records"]]))
    text = json.dumps(spoiled(json.loads(STORED["records"].get(name, STORED["tab"]))))
    visitor, left_out = restored({name: text})
    assert left_out <= 1
    assert restore_tab(visitor, text, ()) <= 2
    assert restored(unsent_records(visitor.work) if not left_out else {})[1] == 0
    assert restore_tab(Visitor(), tab_record(visitor), ()) == 0
