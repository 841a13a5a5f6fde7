import json
import select
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.harness import draw, free_port, running
from devcore.alphabets import DEVANAGARI
from tests.browser.conftest import SLOW_WIRE, go, press, settle, strokes_shown, upload
from tests.browser.test_sheet import shows
from tests.browser.test_train import edit
from tests.ui.visit.test_keeping import STORE, STORED

SHEET = {"sheet.png": (STORE / "sheet.png").read_bytes()}
LINE = "20,20 80,80"
# As the release that wrote format 1 left the browser's database.
FILL_STORE = """stored => new Promise((resolve) => {
    const request = indexedDB.open("numeral-lab", 1);
    request.onupgradeneeded = () => {
        const [records, meta] = ["records", "meta"].map((n) => request.result.createObjectStore(n));
        for (const [name, text] of Object.entries(stored.records)) records.put(text, name);
        meta.put(stored.state, "state");
        meta.put(stored.tab, "tab");
    };
    request.onsuccess = () => resolve(request.result.close());
})"""
READ_STORE = """async () => {
    const done = (r) => new Promise((resolve) => (r.onsuccess = () => resolve(r.result)));
    const database = await done(indexedDB.open("numeral-lab"));
    const reading = database.transaction(["records", "meta"]);
    const parts = ["records", "meta"].map((name) => done(reading.objectStore(name).getAll()));
    return JSON.stringify(await Promise.all(parts));
}"""
COUNT_KEYS = """() => new Promise((resolve) => {
    indexedDB.open("numeral-lab").onsuccess = ({ target }) => {
        const keys = IDBKeyRange.bound("note/class-key", "note/class-key~");
        const count = target.result.transaction("records").objectStore("records").count(keys);
        count.onsuccess = () => resolve(count.result);
    };
})"""
STICK_STORE = """window.isStuck = true;
const openStore = IDBFactory.prototype.open;
IDBFactory.prototype.open = function (...given) {
    if (window.isStuck) throw new DOMException("", "UnknownError");
    return openStore.apply(this, given);
};"""


class Forwarder(socketserver.BaseRequestHandler):
    def handle(self):
        self.server.connections.append(self.request)
        address = urlsplit(self.server.target.url)
        with suppress(OSError), socket.create_connection((address.hostname, address.port)) as inner:
            partners = {self.request: inner, inner: self.request}
            while data := (source := select.select(list(partners), [], [])[0][0]).recv(65536):
                partners[source].sendall(data)


@contextmanager
def forwarding(target):
    """One address before several servers: new connections go to its `target`."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Forwarder) as balancer:
        balancer.daemon_threads, balancer.target, balancer.connections = True, target, []
        balancer.url = f"http://127.0.0.1:{balancer.server_address[1]}"
        threading.Thread(target=balancer.serve_forever, daemon=True).start()
        try:
            yield balancer
        finally:
            balancer.shutdown()


def test_work_outlives_reloads_tabs_and_a_restart_until_it_is_forgotten(visit):
    def as_left_by_format_1(page):
        page.goto(f"{server.url}/_stcore/health")
        page.evaluate(FILL_STORE, STORED)

    port = free_port()
    with running(port=port) as server:
        first = visit(url=server.url, prepare=as_left_by_format_1)
        expect(first.locator(".st-key-answer")).to_contain_text("paanch")
        second = first.context.new_page()
        second.goto(server.url + "/sheet")
        expect(second.get_by_text("no longer holds sheet.png")).to_be_visible()
        upload(second, SHEET)
        shows(second, "4.678", "29")
        second.locator(".editor .text .chip").first.click()
        second.keyboard.press("7")
        shows(second, "7.678", "29")
        go(second, "Train")
        edit(second, "Delete")
        expect(second.locator(".st-key-tally")).to_contain_text("2 samples")
        go(second, "Recognize")
        for count in (2, 3):
            draw(second, LINE)
            expect(strokes_shown(second)).to_have_count(count)
        first.reload()
        expect(strokes_shown(first)).to_have_count(1)
        settle(second)
        assert "Traceback" not in server.log.read_text()

    with running(port=port) as server:
        for page, count in ((first, 1), (second, 3)):
            page.reload()
            expect(strokes_shown(page)).to_have_count(count)
            expect(page.locator(".card", has_text="trained by you")).to_be_visible()
            assert STORED["state"]["token"] not in page.url
        go(first, "Train")
        expect(first.locator(".st-key-tally")).to_contain_text("2 samples")
        go(first, "Sheet")
        upload(first, SHEET)
        shows(first, "7.678", "29")

        press(first, "Start over")
        expect(first.get_by_text("no longer be able to manage the classes")).to_be_visible()
        first.get_by_role("button", name="Forget everything").click()
        expect(first.get_by_text("Dates, decimals and sums")).to_be_visible()
        expect(second.locator(".st-key-answer")).to_contain_text("Synthetic example")
        settle(first)
        expect(first.locator(".notice")).to_have_count(0)
        records, meta = json.loads(first.evaluate(READ_STORE))
        assert records == []
        assert not any(trace in str(meta) for trace in ("points", STORED["state"]["token"]))
        assert "Traceback" not in server.log.read_text()


@pytest.mark.parametrize(
    ("method", "error", "words"),
    [
        ("IDBFactory.prototype.open", "SecurityError", "This browser refuses storage"),
        ("IDBObjectStore.prototype.put", "QuotaExceededError", "storage is full"),
    ],
)
def test_a_browser_that_cannot_store_says_so_and_carries_on(visit, method, error, words):
    refusal = f"{method} = () => {{ throw new DOMException('', '{error}') }}"
    page = visit(prepare=lambda page: page.add_init_script(refusal))
    expect(page.locator(".st-key-keeping")).to_contain_text(words)
    draw(page, "५")
    expect(page.locator(".st-key-answer")).to_contain_text("paanch")
    page.goto(page.url.partition("?")[0] + "?example=4")  # a slide's link
    expect(page.locator(".st-key-answer")).to_contain_text("chaar")
    page.go_back()
    expect(page.locator(".st-key-answer")).to_contain_text("paanch")


def test_a_store_that_fails_to_open_loses_nothing_and_its_notice_goes_when_it_opens(visit, server):
    def with_a_store_that_is_stuck(page):
        page.goto(f"{server.url}/_stcore/health")
        page.evaluate(FILL_STORE, STORED)
        page.add_init_script(STICK_STORE)

    page = visit("/class", prepare=with_a_store_that_is_stuck)
    expect(page.locator(".st-key-keeping")).to_contain_text("refuses storage")
    press(page, "Start a class")
    page.evaluate("delete window.isStuck")
    expect(page.locator(".st-key-keeping")).to_contain_text("Your work is kept")
    settle(page)
    assert page.evaluate(COUNT_KEYS) == 2
    assert "a made-up key" in page.evaluate(READ_STORE)


def test_the_footer_never_shows_twice(visit):
    count = """window.most = 0;
    new MutationObserver(() => {
      most = Math.max(most, document.querySelectorAll(".st-key-keeping").length);
    }).observe(document, { childList: true, subtree: true })"""
    page = visit("/class", prepare=lambda page: page.add_init_script(SLOW_WIRE + count))
    press(page, "Start a class")
    assert page.evaluate("most") == 1


def test_a_store_too_large_to_hand_back_still_gives_its_class_key(visit, server):
    def with_a_huge_record(page):
        page.goto(f"{server.url}/_stcore/health")
        stored = STORED | {"state": STORED["state"] | {"token": "1" * 32}}
        huge = "(stored.records['model/latin'] = 'x'.repeat(97e6), stored)"
        page.evaluate(f"stored => ({FILL_STORE})({huge})", stored)

    page = visit(prepare=with_a_huge_record)
    expect(page.get_by_text("Left out 1 item")).to_be_visible()
    expect(page.locator(".card", has_text="trained by you")).to_be_visible()
    press(page, "Start over")
    expect(page.get_by_text("no longer be able to manage the classes")).to_be_visible()


def test_the_newer_correction_wins_on_returning_to_an_earlier_replica(visit, server):
    def correct(key):
        upload(page, SHEET)
        page.locator(".editor .text .chip").first.click()
        page.keyboard.press(key)
        expect(page.locator(".editor .text .chip").first).to_contain_text(
            DEVANAGARI.labels[int(key)]
        )
        settle(page)

    def move_to(replica):
        balancer.target = replica
        for connection in balancer.connections:  # the browser would reuse them for its uploads
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
        page.reload()

    with running() as other, forwarding(server) as balancer:
        page = visit("/sheet", url=balancer.url)
        correct("7")
        move_to(other)
        expect(page.get_by_text("no longer holds sheet.png")).to_be_visible()
        correct("9")
        move_to(server)
        expect(page.locator(".editor .text .chip").first).to_contain_text("९")
        settle(page)
        assert "\\u096f" in page.evaluate(READ_STORE)
