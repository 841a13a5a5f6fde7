"""One browser and several copies of its work: the newer work wins, and nothing unread is lost."""

import json
from dataclasses import dataclass, field

import pytest

from devcore.alphabets import DEVANAGARI
from devcore.imaging.marks import Box
from tests.ui.visit.test_keeping import STORED
from ui.visit import records
from ui.visit.edits import Edit, FileEdits, View
from ui.visit.journal import EVERYTHING
from ui.visit.stored import add_work, restore_work, unsent_records
from ui.visit.visitor import Visitor

VIEW = View(1, DEVANAGARI.id, 0)


@dataclass
class Browser:
    """Stores and hands back as keeper.js does."""

    records: dict = field(default_factory=dict)
    reached: dict = field(default_factory=dict)
    last_change: float = 0

    def visit(self, replica):
        journal = replica.work.journal
        reached = self.reached.get(journal.epoch, EVERYTHING)
        left_out = restore_work(replica.work, self.records, reached, self.last_change)
        journal.sent = min(max(0, reached), journal.sent)
        self.store(replica)
        return left_out

    def store(self, replica):
        journal = replica.work.journal
        texts = self.records | unsent_records(replica.work)
        self.records = {name: text for name, text in texts.items() if text is not None}
        self.reached[journal.epoch] = journal.serial
        self.last_change = max(self.last_change, journal.last_change)


def correct(replica, **texts):
    """Each keyword names a place by a letter."""
    old = replica.sheets.edits.get("sheet", FileEdits()).views.get(VIEW, ())
    new = [Edit(Box(ord(place), 0, 200, 10), text) for place, text in texts.items()]
    edits = tuple({edit.box: edit for edit in (*old, *new)}.values())
    replica.sheets.edits = replica.sheets.edits | {"sheet": FileEdits(views={VIEW: edits})}


def corrections(browser):
    browser.visit(fresh := Visitor())
    return {chr(edit.box.left): edit.text for edit in fresh.sheets.edits["sheet"].views[VIEW]}


@pytest.fixture
def after_both():
    """A browser that corrected a sheet on one replica and then on another; and the first."""
    browser, first, second = Browser(dict(STORED["records"])), Visitor(), Visitor()
    browser.visit(first)
    correct(first, a="१", b="१")
    browser.store(first)
    browser.visit(second)
    correct(second, a="२", c="२")
    second.remove_samples(second.book.of_class("४"))
    second.forget_model()
    browser.store(second)
    return browser, first


def test_a_stale_replica_takes_the_newer_corrections_and_deletions(after_both):
    browser, first = after_both
    before = dict(browser.records)
    assert browser.visit(first) == 0
    assert browser.records == before
    assert (first.book.of_class("४"), first.models) == ([], {})
    assert {edit.text for edit in first.sheets.edits["sheet"].views[VIEW]} == {"१", "२"}


def test_a_correction_made_on_a_stale_copy_joins_the_newer_ones(after_both):
    browser, first = after_both
    correct(first, b="३")
    browser.visit(first)
    assert corrections(browser) == {"a": "२", "b": "३", "c": "२"}


def test_a_correction_that_never_arrived_yields_to_a_later_one():
    browser, first, second = Browser(), Visitor(), Visitor()
    browser.visit(first)
    correct(first, a="१", b="१")
    unsent_records(first.work)  # lost on the way
    browser.visit(second)
    correct(second, a="२")
    browser.store(second)
    browser.visit(first)
    assert corrections(browser) == {"a": "२", "b": "१"}


def test_a_browser_that_was_wiped_deletes_nothing_from_the_server():
    Browser(dict(STORED["records"])).visit(first := Visitor())
    (wiped := Browser()).visit(Visitor())
    wiped.visit(first)
    assert wiped.records.keys() == STORED["records"].keys()


@pytest.mark.parametrize("has_cookie", [True, False])
def test_work_done_while_the_store_was_unreadable_replaces_none_of_it(has_cookie):
    browser = Browser(dict(STORED["records"]))
    browser.visit(earlier := Visitor())
    correct(earlier, a="१")
    browser.store(earlier)

    blind = Visitor()
    blind.keep_secret("class-key", "a new key")
    correct(blind, b="२")
    if not has_cookie:
        add_work(earlier.work, blind.work)
    browser.visit(blind if has_cookie else earlier)
    browser.visit(later := Visitor())
    assert sorted(later.secrets("class-key")) == ["a made-up key", "a new key"]
    assert corrections(browser) == {"a": "१", "b": "२"}


def test_what_the_server_cannot_take_stays_in_the_browser(monkeypatch):
    monkeypatch.setattr(records, "MAX_VISITOR_SAMPLES", 2)
    stored = STORED["records"] | {"model/latin": json.dumps("AAAA")}
    browser = Browser(dict(stored))
    assert browser.visit(visitor := Visitor()) == 2
    assert (len(visitor.book.samples), browser.records) == (2, stored)
