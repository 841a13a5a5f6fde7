"""The lessons show what the core computed, move without the server, and fit the screen."""

import re

import numpy as np
import pytest
from PIL import Image, ImageOps
from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore.alphabets import ALPHABETS, ARABIC_INDIC, DEVANAGARI
from devcore.data.synthetic.examples import example_picture
from devcore.imaging.halftone import KERNELS, diffuse
from devcore.methods.jpeg import reconstruct
from devcore.methods.segments import NAMES, ink_levels
from devcore.methods.terminal_rules import rules_for
from devcore.methods.traces.convnet import filter_responses
from tests.browser.conftest import DESKTOP, PHONE, go, press, upload
from tests.scenes import saved
from ui.lessons.registry import LESSONS, lesson_of
from ui.visit.reading import example_reading
from ui.visit.shipped import shipped_model

STILL = DESKTOP | {"reduced_motion": "reduce"}
# What the paths under a node paint at each pixel's centre, from 0 to 1.
PAINTED = """(node, side) => Array.from({length: side * side}, (_, i) => {
  const point = new DOMPoint(i % side + 0.5, Math.floor(i / side) + 0.5);
  const path = [...node.querySelectorAll("path")].find((each) => each.isPointInFill(point));
  return path ? Number(path.getAttribute("fill-opacity") ?? 1) : 0;
})"""
# The open step at several positions, and some parts of each figure pointed at: what is said.
TOUR = """(lesson) => {
  const slider = lesson.querySelector("input[type=range]");
  const said = () => lesson.querySelector(".readout").textContent;
  const scrubbed = [0, 0.4, 1].map((share) => {
    slider.value = share * slider.max;
    slider.dispatchEvent(new Event("input", {bubbles: true}));
    return said();
  });
  const pointed = [...lesson.querySelectorAll("figure")].flatMap((figure) => {
    const parts = [...figure.querySelectorAll("[data-part], [data-pixels]")];
    return [parts.at(0), parts.at(-1)].filter(Boolean).map((part) => {
      part.dispatchEvent(new PointerEvent("pointermove", {bubbles: true}));
      return said();
    });
  });
  return [...scrubbed, ...pointed, lesson.textContent, /NaN/.test(lesson.innerHTML) ? "NaN" : ""];
}"""


@pytest.fixture
def lesson(visit):
    """Opens a lesson. No script may fail in it."""
    errors = []

    def open_lesson(query, device=STILL):
        page = visit(
            f"/methods?{query}", device, prepare=lambda page: page.on("pageerror", errors.append)
        )
        page.locator(".scene figure:visible").first.wait_for()
        return page

    yield open_lesson
    assert errors == []


def evidence_of(label, method_id, alphabet=DEVANAGARI):
    return example_reading(alphabet, label).result.verdicts[method_id].evidence


def switch(page, method_id):
    page.get_by_role("radio", name=lesson_of(method_id).title, exact=True).click()
    page.locator(f".st-key-replay-{method_id} .scene figure:visible").first.wait_for()
    expect(page.locator(".lesson")).to_have_count(1)  # the last one stays, hidden, for a run


def step(page, title):
    page.locator(".steps").get_by_role("button", name=title).click()
    page.locator(".lesson[aria-busy=false]").wait_for()


def figure(page, name):
    return page.locator(f"[data-figure={name}]")


def point_at(page, name, part):
    figure(page, name).locator(f"[data-part={part}]").focus()


def point_at_pixel(page, name, side, row, column):
    surface = figure(page, name).locator("[data-pixels]")
    scale = surface.evaluate("node => node.getBoundingClientRect().width") / side
    surface.hover(position={"x": (column + 0.5) * scale, "y": (row + 0.5) * scale})


def scrub(page, position):
    page.locator(".player input").fill(str(position))


def painted(locator, side):
    return np.reshape(locator.evaluate(PAINTED, side), (side, side))


def numbers(locator):
    """The bold numbers of the readout, or the texts of some nodes."""
    found = (re.fullmatch(r"([+−]?[\d,.]+)%?", each) for each in locator.all_text_contents())
    return [float(each[1].replace("−", "-").replace(",", "")) for each in found if each]


def is_on_screen(page, locator):
    box, screen = locator.bounding_box(), page.viewport_size
    return box["y"] >= 0 and box["y"] + box["height"] <= screen["height"]


def test_halftone_segments_and_network_need_no_server(lesson):
    page = lesson("method=segments-halftone&example=2")
    readout, evidence = page.locator(".readout"), evidence_of("२", "segments-halftone")
    page.context.set_offline(True)
    page.evaluate("() => { WebSocket.prototype.send = () => { throw Error('Sent a message') } }")

    levels = ink_levels([example_reading(DEVANAGARI, "२").result.glyph])
    row, column = np.argwhere(levels[0] > 0.9 * levels.max())[200]
    expect(page.get_by_role("button", name="Stucki")).to_be_hidden()
    page.get_by_text("Other halftones").click()
    for name, kernel in reversed(KERNELS.items()):
        page.get_by_role("button", name=name).click()
        point_at_pixel(page, "rounding", 60, row, column)
        expect(readout).to_contain_text(f"Row {row + 1}, column {column + 1} ")
        own, handed, total, error = numbers(readout.locator("b"))
        values = 100 * diffuse(levels, kernel)[0]
        assert own + handed == total == pytest.approx(values[row, column], abs=1)
        assert error == total - 100 * (total >= 50)
        assert len(figure(page, "magnifier").locator(".heir").all()) == np.count_nonzero(kernel)
        next_pixel = figure(page, "magnifier").locator(".heir").first.text_content()
        assert float(next_pixel[2:].replace("−", "-")) == pytest.approx(
            values[row, column + 1], abs=1.01
        )
    page.locator(".player input").press("End")
    assert np.array_equal(painted(page.locator("[data-layer=picture]"), 60), evidence.image)
    binary = evidence_of("२", "segments-binary")
    assert np.array_equal(painted(page.locator("[data-layer=threshold]"), 60), binary.image)

    step(page, "Segments")
    assert numbers(page.locator("[data-layer=counts-0] .value")) == binary.bits.tolist()
    assert numbers(page.locator("[data-layer=counts-1] .value")) == evidence.bits.tolist()
    scrub(page, 8)
    expect(figure(page, "display-1").locator(".on")).to_have_count(int(evidence.bits[:8].sum()))
    page.get_by_role("button", name="Step forward").click()
    expect(readout).to_contain_text("Segment i.")
    assert f"Halftone: it catches {evidence.counts[8]:.0f} pixel" in readout.text_content()
    point_at(page, "display-1", "input-0")
    page.keyboard.press("ArrowRight")
    expect(readout).to_contain_text(
        f"Segment {NAMES[1]}. Binary: it catches {binary.counts[1]:.0f} "
    )
    assert page.locator(".lit").evaluate_all("all => all.map(n => n.dataset.part)") == (
        ["input-1"] * 4
    )

    step(page, "Network")
    outputs = numbers(figure(page, "network").locator(".value"))
    assert outputs == pytest.approx(evidence.layers[-1], abs=0.006)
    point_at(page, "network", "hidden2-4")
    expect(figure(page, "weights")).to_be_hidden()  # they would be another unit's
    *terms, total, activation = numbers(readout.locator("b"))
    assert sum(terms) == pytest.approx(total)
    assert activation == pytest.approx(evidence.layers[2][4], abs=0.006)
    assert activation == pytest.approx(1 / (1 + np.exp(-total)), abs=0.01)


def test_the_answer_follows_flips_and_a_new_drawing_ends_them(lesson):
    page = lesson("method=grid&example=0")
    method, evidence = shipped_model(DEVANAGARI).methods["grid"], evidence_of("०", "grid")
    answer, cells = page.locator(".st-key-live .glyph"), evidence.cells.copy()
    (before,) = method.classify_cells(cells[None], evidence.image[None])
    expect(answer).to_have_text(before.label)
    flips = np.flatnonzero(cells ^ evidence_of("४", "grid").cells)
    box = figure(page, "cells").bounding_box()
    for cell in flips[1:]:  # faster than the server answers
        row, column = divmod(cell, 5)
        page.mouse.click(
            box["x"] + box["width"] * (3 + 12 * (column + 0.5)) / 66,
            box["y"] + box["width"] * (3 + 60 / 7 * (row + 0.5)) / 66,
        )
    point_at(page, "cells", f"input-{flips[0]}")
    page.keyboard.press("Enter")
    cells.flat[flips] ^= True
    (after,) = method.classify_cells(cells[None], evidence.image[None])
    assert after.label != before.label
    expect(page.locator(".remark")).to_have_text(f"With {len(flips)} cells flipped.")
    expect(answer).to_have_text(after.label)
    expect(page.locator(".guess")).to_be_visible()  # the CNN still reads the drawing itself
    expect(figure(page, "cells").locator(".flag")).to_have_count(len(flips))
    assert numbers(figure(page, "bits").locator("text")) == cells.ravel().tolist()
    expect(figure(page, "outputs").locator(".value")).to_have_text(
        [f"{output:.2f}" for output in after.evidence.layers[-1]]
    )
    page.get_by_role("button", name="Undo the flips").click()
    expect(answer).to_have_text(before.label)

    figure(page, "cells").locator("[data-part=input-0]").click()
    expect(page.locator(".remark")).to_have_text("With 1 cell flipped.")
    draw(page, "10,10 10,50 10,90; 50,90 90,90")
    expect(page.locator(".st-key-live")).to_contain_text("Your drawing")
    expect(figure(page, "cells").locator(".flag")).to_have_count(0)
    bits = np.reshape(numbers(figure(page, "bits").locator("text")), (7, 5))
    assert bits.tolist() == [[1, 0, 0, 0, 0]] * 6 + [[1, 1, 1, 1, 1]]
    page.get_by_role("button", name="Clear").click()
    expect(page.locator(".remark")).to_contain_text("the lesson uses a synthetic example")
    expect(answer).to_have_count(0)
    page.get_by_text("The source that is running").click()
    expect(page.get_by_text("def grid_cells")).to_be_visible()


def test_shadows_outline_skeleton_and_rules(lesson):
    page = lesson("alphabet=arabic-indic&method=shadow-chain&example=7")
    readout, evidence = page.locator(".readout"), evidence_of("٧", "shadow-chain", ARABIC_INDIC)
    shares = numbers(figure(page, "shares").locator(".value"))
    assert shares == pytest.approx(evidence.shadows.mean(axis=2).ravel(), abs=0.006)
    step(page, "Outline")
    heights = page.locator(".bin").evaluate_all("all => all.map(n => n.height.baseVal.value)")
    assert np.divide(heights, max(heights)) == pytest.approx(evidence.histograms.ravel(), abs=1e-4)
    scrub(page, 40)
    assert sum(numbers(figure(page, "directions").locator(".value"))) == 40
    step(page, "Vote")
    totals = numbers(figure(page, "totals").locator(".value"))
    assert totals == pytest.approx(evidence.weights @ evidence.votes, abs=0.006)

    switch(page, "terminals")
    evidence = evidence_of("٧", "terminals", ARABIC_INDIC)
    skeleton = evidence.skeleton
    page.locator(".player input").press("End")
    assert numbers(readout.locator("b"))[0] == np.count_nonzero(skeleton.types)
    assert np.array_equal(painted(figure(page, "thinning"), 60) > 0, skeleton.image)
    step(page, "Ends and forks")
    expect(figure(page, "landmarks").locator("[data-part^=terminal]")).to_have_text(
        [f"terminal, {point.region}" for point in skeleton.terminals]
    )
    step(page, "Rules")
    expect(page.locator(".flow .reached")).to_have_count(len(evidence.path))
    expect(page.locator(".flow b").first).to_have_text(str(len(skeleton.terminals)))
    expect(page.locator(".possible")).to_have_text("It is٧7")
    expect(page.locator(".flow li")).to_have_count(len(evidence.path))
    page.get_by_role("button", name="Every branch").click()
    expect(page.locator(".flow li")).to_have_count(1 + len(rules_for(len(skeleton.terminals))))
    page.get_by_role("button", name="The path taken").click()
    point_at(page, "flow", "fork-2")
    expect(readout).to_contain_text(
        f"No. Is it under 4.2 pen widths in size? It is {round(skeleton.length, 1):g}."
    )

    page.locator("[data-press=devanagari]").click()
    expect(page.locator(".steps [aria-current=true]")).to_have_text("3 Tree")
    verdict = example_reading(DEVANAGARI, "७").result.verdicts["terminals"]
    expect(page.locator(".flow .reached")).to_have_count(len(verdict.evidence.path))
    expect(page.locator(".possible bdi")).to_have_text(verdict.label)


def test_waves_codebook_and_cnn(lesson):
    page = lesson("method=dct&example=5")
    readout, evidence = page.locator(".readout"), evidence_of("५", "dct")
    block = int(np.count_nonzero(evidence.vector, axis=1).argmax())
    figure(page, "blocks").locator(f"[data-part=block-{block}]").click()
    for count in (3, 64):
        scrub(page, count)
        assert numbers(figure(page, "waves").locator(".value")) == evidence.vector[block].tolist()
        picture = reconstruct(evidence.vector * (np.arange(64) < count))
        expected = picture.reshape(8, 8, 8, 8)[block // 8, :, block % 8]
        assert painted(page.locator("[data-layer=rebuilt]"), 8) == pytest.approx(expected, abs=0.04)
    step(page, "Rounding")
    assert sum(numbers(figure(page, "lengths").locator(".value"))) == evidence.length
    step(page, "Codebook")
    distances = evidence.euclidean + evidence.length_penalty
    assert numbers(page.locator(".distance")) == pytest.approx(distances, abs=0.51)
    expect(page.locator(".nearest bdi")).to_have_text(DEVANAGARI.labels[distances.argmin()])

    switch(page, "cnn")
    step(page, "All layers")
    method, image = shipped_model(DEVANAGARI).methods["cnn"], evidence_of("५", "cnn").image
    for depth, name in enumerate([*(f"conv{layer}" for layer in range(5)), "hidden"], start=1):
        maps = page.locator(f"[data-layer='{depth}'] > g")
        expect(maps).to_have_count(len(method.arrays[f"{name}.bias"]))
    point_at(page, "chances", "class-5")
    *terms, score = numbers(readout.locator("b"))[:5]
    assert sum(terms) == pytest.approx(score)
    expect(figure(page, "layers").locator(".lit")).to_have_count(3)
    step(page, "One filter")
    page.locator(".controls button").nth(2).click()
    number = int(re.search(r"\d+", figure(page, "map").get_attribute("aria-label"))[0])
    sums = filter_responses(method, image)[number - 1]
    drawn = painted(page.locator("[data-layer=map]"), 32)
    assert drawn == pytest.approx(sums.clip(0) / sums.max(), abs=0.04)
    row, column = np.argwhere(image > 0.5)[30]
    point_at_pixel(page, "input", 32, row, column)
    products, bias, total = numbers(readout.locator("b"))
    assert products + bias == pytest.approx(total)
    assert total == pytest.approx(sums[row, column], abs=0.006)
    assert sum(numbers(figure(page, "products").locator(".value"))) == pytest.approx(
        products, abs=0.05
    )


def test_a_lesson_plays_by_itself_unless_motion_is_unwelcome(lesson):
    page = lesson("method=shadow-chain&example=3", DESKTOP)
    slider, count = page.locator(".player input"), page.locator(".count")
    # One script, since a busy machine could let the player finish between two calls.
    assert page.evaluate(
        """async () => {
          const [play, slider] = document.querySelectorAll(".player .play, .player input");
          const frame = () => new Promise(requestAnimationFrame);
          document.querySelector(".steps button").click();
          while (slider.valueAsNumber === 0) await frame();
          play.click();
          const paused = slider.valueAsNumber;
          for (let frames = 0; frames < 5; frames++) await frame();
          return paused < 16 && slider.valueAsNumber === paused;
        }"""
    )
    scrub(page, 15)
    page.get_by_role("button", name="Step back").click()
    expect(count).to_have_text("shadow 14 of 16")
    slider.press("ArrowRight")
    expect(count).to_have_text("shadow 15 of 16")
    page.get_by_role("button", name="Play").click()
    expect(slider).to_have_value("16")

    page.emulate_media(reduced_motion="reduce")
    step(page, "Vote")
    assert (slider.input_value(), page.locator(".play").get_attribute("title")) == ("2", "Play")


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_every_step_of_every_lesson_makes_sense_and_fits(lesson, alphabet):
    """Alphabets take turns on the phone and on the projector."""
    is_phone = list(ALPHABETS).index(alphabet) % 2 == 1
    device = (PHONE if is_phone else DESKTOP) | {"reduced_motion": "reduce"}
    page = lesson(f"alphabet={alphabet}&example=0", device)
    main, live = page.get_by_test_id("stMain"), page.locator(".st-key-live")
    for method_id in (each.method_ids[-1] for each in LESSONS):
        switch(page, method_id)
        expect(page).to_have_url(re.compile(f"method={method_id}"))
        for title in page.locator(".steps button span").all_text_contents():
            step(page, title)
            for each in (
                page.locator(".scene"),
                page.locator(".narration"),
                *[live] * (not is_phone),
            ):
                assert is_on_screen(page, each), (method_id, title)
            said = page.locator(".lesson").evaluate(TOUR)
            assert len(set(said)) > 4
            assert not [words for words in said if re.search(r"NaN|undefined|null|∞|\*\*", words)]
            assert main.evaluate("main => main.scrollWidth - main.clientWidth") <= 0
    page.get_by_text("The source that is running").click()
    page.get_by_text("def logits").wait_for()
    # While the expander slides open it holds a height, and the page is too short to scroll far.
    page.wait_for_function("!document.querySelector('.st-key-code details').style.height")
    page.get_by_text("def logits").scroll_into_view_if_needed()
    assert main.evaluate("main => main.scrollTop") > 200
    assert is_phone or is_on_screen(page, live)


def test_a_tap_lights_a_part_and_a_colour_upload_is_halftoned_by_plane(visit):
    page = visit("/", PHONE | {"reduced_motion": "reduce"})
    press(page, "Upload", "tab")
    red = ImageOps.colorize(Image.fromarray(example_picture("२")), "red", "white")
    upload(page, {"red.png": saved(red)})
    expect(page.locator(".st-key-answer")).to_contain_text("red.png")
    go(page, "Methods")
    step(page, "Segments")
    figure(page, "display-0").locator("[data-part=input-2]").tap()
    expect(page.locator(".readout")).to_contain_text("Segment c. Binary: it catches")
    expect(page.locator(".lit[data-part=input-2]")).to_have_count(4)
    page.get_by_text("Colour, plane by plane").click()
    expect(page.get_by_role("img", name="Green plane")).to_be_visible()


def test_the_loops_that_are_counted_are_shown_for_what_they_are(lesson):
    page = lesson("method=terminals&example=3")
    step(page, "Ends and forks")
    expect(page.locator(".readout")).to_contain_text(
        "The dashed gap counts as closed. Thickening filled"
    )
    for part in ("gap-0", "filled-0"):
        expect(figure(page, "skeleton").locator(f"[data-part={part}]")).to_be_visible()

    page = lesson("method=terminals")  # nobody chose ३, so a cleaner example takes its place
    step(page, "Ends and forks")
    expect(page.locator(".readout")).to_contain_text("1 loop")
    expect(page.locator("[data-part^=gap], [data-part^=filled]")).to_have_count(0)
