"""The methods follow the pen, and nothing of that counts."""

from playwright.sync_api import expect

from benchmarks.harness import screen_strokes
from tests.browser.conftest import answer, press, settle, strokes_shown
from tests.browser.test_canvas import Line
from tests.browser.test_ink import paper_pixels

PLACES = "parts => parts.map((each) => each.getBoundingClientRect().toJSON())"
FOLLOWERS = ("segments-halftone", "segments-binary", "grid", "terminals", "dct")


def put_down(page, points):
    page.mouse.move(*points[0])
    page.mouse.down()
    move(page, points)


def move(page, points):
    for point in points:
        page.mouse.move(*point)


def figures(page):
    return [page.locator(f"[data-slot={name}] .provisional svg").inner_html() for name in FOLLOWERS]


def wait_until(page, is_done):
    for _ in range(600):
        if is_done():
            return
        page.wait_for_timeout(100)
    raise AssertionError("The figures did not follow the pen.")


def test_figures_follow_the_pen_in_place_and_unheard(visit):
    line = Line()
    page = visit(prepare=line.connect)
    (four,) = screen_strokes(page, "४")
    start, rest = four[: len(four) // 3], four[len(four) // 3 :]
    parts, covers = page.locator(".card, .pad, .st-key-answer"), page.locator(".card .provisional")
    places, spoken = parts.evaluate_all(PLACES), page.locator(".st-key-lab").aria_snapshot()

    put_down(page, start)
    wait_until(page, covers.count)
    early = figures(page)
    move(page, rest)
    wait_until(page, lambda: not set(early) & set(figures(page)))
    expect(covers.first).to_contain_text("so far")
    expect(answer(page)).to_contain_text("Lift the pen")
    assert parts.evaluate_all(PLACES) == places
    assert page.locator(".st-key-lab").aria_snapshot() == spoken
    expect(strokes_shown(page)).to_have_count(0)

    settle(page)
    line.hold()
    page.mouse.move(*rest[-2])
    wait_until(page, lambda: line.held)
    for point in rest[-3:-8:-1]:
        page.mouse.move(*point)
        page.wait_for_timeout(100)
    assert len(line.held) == 1
    page.mouse.up()
    line.release()
    expect(page.locator(".provisional, .is-provisional")).to_have_count(0)
    expect(answer(page)).to_contain_text("chaar")
    expect(strokes_shown(page)).to_have_count(1)


def test_the_example_goes_when_the_pen_lands_and_leaves_a_guide_to_one_who_traces(visit):
    page = visit()
    box = page.locator(".pad-paper").bounding_box()
    assert paper_pixels(page)[30:-10, 30:-10].min() < 220
    put_down(page, [(box["x"] + 15, box["y"] + 15)])
    assert paper_pixels(page)[30:-10, 30:-10].min() > 245
    page.mouse.up()

    press(page, "७ 7", "radio")
    x, y = page.locator(".example path").evaluate(
        "p => [p.getPointAtLength(0).x, p.getPointAtLength(0).y]"
    )
    put_down(page, [(box["x"] + x, box["y"] + y)])
    expect(page.locator(".example")).to_have_count(0)
    expect(page.locator(".pad-guide path")).to_have_count(1)
    page.mouse.up()
    page.get_by_role("button", name="Clear").click()
    assert page.locator(".pad-guide path").count() == 0
