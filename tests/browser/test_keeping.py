import json

import pytest
from playwright.sync_api import expect

from benchmarks.harness import draw, free_port, running
from tests.browser.conftest import go, press, settle, strokes_shown, upload
from tests.browser.test_sheet import shows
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
        second.get_by_role("button", name="Delete").click()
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
