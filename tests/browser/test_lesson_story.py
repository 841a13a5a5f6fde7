"""Each lesson tells a story at reading pace, ends on something, and leads on."""

import re
from itertools import groupby

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore.alphabets import DEVANAGARI
from devcore.methods.traces.network import network_inputs
from devcore.methods.traces.training import training_run
from tests.browser.conftest import DESKTOP, PHONE
from tests.browser.test_class import click, draw_and_send
from tests.browser.test_lessons import STILL, figure, numbers, scrub, step, switch
from tests.methods.test_traces import practice
from ui.lessons.registry import LESSONS
from ui.visit.reading import example_reading
from ui.visit.shipped import shipped_model

FRAME = 0.25  # seconds
FASTEST_READER = 200 / 60  # words a second
MOST_WORDS = 36
REASONS = {
    "Segments": "Segments",
    "Grid": "Cells",
    "Shadow": "Vote",
    "Ends": "Tree",
    "DCT": "Codebook",
    "CNN": "All layers",
}
# The player's frames come only when a test asks for them, and each is FRAME long.
CLOCK = """(() => {
  const [now, request] = [performance.now.bind(performance), requestAnimationFrame];
  const cancel = cancelAnimationFrame;
  let [due, skipped] = [null, 0];
  performance.now = () => now() + skipped;
  window.requestAnimationFrame = (call) =>
    call.name === "advance" ? ((due = call), -1) : request(call);
  window.cancelAnimationFrame = (frame) => (frame === -1 ? (due = null) : cancel(frame));
  window.play = (most) => {
    const [caption, slider] = document.querySelectorAll(".readout, .player input");
    const frames = [];
    while (due && frames.length < most) {
      const isNew = caption.textContent !== frames.at(-1)?.[0]; // measuring is slow
      const isCut = isNew && caption.scrollHeight > caption.clientHeight + 2;
      frames.push([caption.textContent, slider.valueAsNumber, isCut]);
      const call = due;
      [due, skipped] = [null, skipped + 250];
      call();
    }
    return frames;
  };
})()"""
STARTS = """() => { play(1); return document.querySelector(".timer").style.scale !== "0 1" }"""


def open_lesson(visit, query, device):
    page = visit(f"/methods?{query}", device, prepare=lambda page: page.add_init_script(CLOCK))
    page.locator(".scene figure").first.wait_for()
    return page


@pytest.mark.parametrize(
    ("alphabet", "device"),
    [("devanagari", DESKTOP), ("arabic-indic", PHONE)],
    ids=["wall", "phone"],
)
def test_next_alone_leads_through_every_step_at_reading_pace(visit, alphabet, device):
    page = open_lesson(visit, f"alphabet={alphabet}&method=segments-binary", device)
    readout = page.locator(".readout")
    for lesson in LESSONS:
        expect(page.locator(".idea")).to_have_text(lesson.idea)
        expect(page.locator(".steps button").first).to_have_attribute("aria-current", "true")
        expect(page.locator(".lesson")).to_have_count(1)  # the last one stays, hidden, for a run
        titles = page.locator(".steps button span").all_text_contents()
        assert titles[-1] == "Blind spot"
        assert ("Training" in titles) == any("Network" in title for title in titles)
        for title in titles:
            expect(page.locator("[aria-busy=false] [aria-current=true] span")).to_have_text(title)
            page.wait_for_function(STARTS)
            frames = page.evaluate("play(400)")
            captions = [(words, len(list(run))) for words, run in groupby(f[0] for f in frames)]
            assert 2 <= len(captions) <= 5, title
            for words, count in captions:
                assert len(words.split()) <= min(MOST_WORDS, FASTEST_READER * FRAME * count), words
            assert not [words for words, _, is_cut in frames if is_cut]
            assert len(frames) * FRAME < 45, title

            # It ends on a finding of its own, and not on the arithmetic of its last item.
            expect(page.locator(".lesson.over")).to_be_visible()
            ending = readout.text_content()
            assert ending not in dict(captions)
            assert 12 < len(ending.split()) <= MOST_WORDS, ending
            assert readout.evaluate("node => node.scrollHeight <= node.clientHeight + 2"), ending
            for part in (".scene", ".narration"):
                expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
            if title == "Blind spot":
                right, wrong = page.locator(".pair figcaption").all()
                truth, answer = wrong.locator("b").all_text_contents()
                assert right.locator("b").all_text_contents() == [answer, answer] != [truth, truth]
                expect(page.locator(".challenge")).to_be_visible()
            page.get_by_role("button", name="Next").click()
    expect(page).to_have_url(re.compile("/compare"))


def test_next_in_a_hurry_shows_each_steps_finding_before_it_goes_on(visit):
    page = open_lesson(visit, "method=dct", DESKTOP)
    opened, button = page.locator(".steps [aria-current=true] span"), page.locator(".next")
    for title in ("Waves", "Rounding"):
        expect(button).to_have_text("Next: the result")
        button.click()
        expect(page.locator(".lesson.over")).to_be_visible()
        expect(opened).to_have_text(title)
        button.click()
    expect(opened).to_have_text("Codebook")


def test_a_story_waits_while_it_is_out_of_sight_or_pointed_at(visit):
    page = open_lesson(visit, "method=grid", PHONE | {"viewport": {"width": 390, "height": 600}})
    top = [
        page.locator(each).bounding_box()["y"] for each in (".scene", ".narration", ".pad-paper")
    ]
    assert top == sorted(top)
    assert top[0] < 220
    page.wait_for_function(STARTS)
    page.get_by_text("The source that is running").scroll_into_view_if_needed()
    expect(page.locator(".scene")).not_to_be_in_viewport(ratio=0.5)
    assert len({tuple(frame[:2]) for frame in page.evaluate("play(200)")}) == 1

    page.locator(".steps").scroll_into_view_if_needed()
    page.wait_for_function("play(4).at(-1)[1] > 3")
    steady = page.locator(".readout").text_content()
    figure(page, "cells").locator("[data-part=input-7]").hover()
    expect(page.locator(".readout")).to_contain_text("row 2, column 3")
    assert len({tuple(frame[:2]) for frame in page.evaluate("play(200)")}) == 1
    page.locator(".idea").hover()
    expect(page.locator(".readout")).to_have_text(steady)
    page.get_by_role("button", name="Pause").click()
    expect(page.locator(".readout")).to_contain_text("Ink covers")


def test_training_replays_the_cores_run_and_the_challenge_is_judged(visit):
    page = visit("/methods?method=grid&example=4", STILL)
    run = training_run(
        shipped_model(DEVANAGARI).methods["grid"], "network", practice(DEVANAGARI).varied
    )
    verdict = example_reading(DEVANAGARI, "४").result.verdicts["grid"]
    outputs = run.outputs(network_inputs(verdict)["network"])
    step(page, "Training")
    expect(page.locator(".words")).to_contain_text("200 synthetic glyphs")
    expect(figure(page, "error")).to_contain_text("cleannoisyclean")
    for played in (0, 3, 8, 20):
        scrub(page, played)
        shown = numbers(figure(page, "answer").locator(".value"))
        assert shown == pytest.approx(outputs[played], abs=0.006)
    scrub(page, 8)
    expect(page.locator(".readout")).to_contain_text(f"reads {run.right[8]} of the 200 right")
    expect(page.locator(".readout")).to_contain_text("noisy glyphs")
    figure(page, "forming").locator("[data-part=unit-0]").focus()
    words = page.locator(".readout").text_content()
    weights = run.networks[8].weights[0][:, int(re.search(r"\d+", words)[0]) - 1]
    assert numbers(page.locator(".readout b")) == pytest.approx(
        [np.max(weights), np.min(weights)], abs=0.006
    )

    switch(page, "cnn")
    step(page, "Blind spot")
    expect(page.locator(".challenge")).to_contain_text("Your turn")
    draw(page, "10,10 90,90|90,10 10,90|10,50 90,50|50,10 50,90")
    expect(page.locator(".challenge.met")).to_contain_text("not sure of your drawing")


def test_a_student_learns_from_every_lesson_why_their_drawing_was_misread(visit):
    teacher = visit("/class")
    click(teacher, "Start a class")
    phone = visit(f"/class?code={teacher.locator('.code').inner_text()}", PHONE)
    click(phone, "Join the class")
    asked = phone.locator(".asked > b").inner_text()
    drawn = "४" if asked == "०" else "०"
    draw_and_send(phone, drawn)
    phone.locator(".result").get_by_role("button", name="grid").click()

    outcome = phone.locator(".lesson-outcome")
    expect(outcome).to_contain_text(
        re.compile(f"Asked for {asked} .*This method read {drawn} .*wrong")
    )
    expect(phone.locator(".remark")).to_contain_text(f"Wrong: {asked}")
    expect(phone.locator(".guess")).to_have_count(1)
    ringed = figure(phone, "cells").locator("[data-part]:has(.mending)")
    for _ in range(ringed.count()):
        ringed.first.tap()
    expect(phone.locator(".st-key-live .glyph")).to_have_text(asked)

    for lesson in LESSONS:
        switch(phone, lesson.method_ids[-1])
        expect(outcome).to_contain_text(re.compile(f"which is wrong\\. .*{asked}"))
        opened = phone.locator(".lesson.over .steps [aria-current=true] span")
        expect(opened).to_have_text(REASONS[lesson.short_title])
        for part in (outcome, phone.locator(".scene")):
            expect(part).to_be_in_viewport(ratio=0.99)
    phone.get_by_role("button", name="Clear").click()
    expect(outcome).to_have_count(0)
