import re

import pytest
from PIL import Image, ImageOps
from playwright.sync_api import expect

from devcore.alphabets import ALPHABETS
from devcore.data.synthetic.examples import example_picture
from devcore.methods import METHODS
from devcore.paths import SHIPPED_MODELS
from devcore.studies.evaluation import load_reports
from tests.browser.conftest import PHONE, go, press, settle, slide, upload
from tests.scenes import saved

OVERFLOW = "main => main.scrollWidth - main.clientWidth"


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_every_walkthrough_fits_a_phone_and_describes_its_figures(visit, alphabet):
    page = visit(f"/methods?alphabet={alphabet}&example=7", PHONE)
    expect(
        page.get_by_text(f"Synthetic example of {ALPHABETS[alphabet].labels[7]}")
    ).to_be_visible()
    for method_id, kind in METHODS.items():
        page.get_by_role("radio", name=kind.title).tap()
        expect(page).to_have_url(re.compile(f"method={method_id}"))
        settle(page)
        expect(page.get_by_text("The source that is running")).to_be_visible()
        assert (
            page.locator("svg.figure[aria-label]").count() == page.locator("svg.figure").count() > 2
        )
        assert page.get_by_test_id("stMain").evaluate(OVERFLOW) <= 0


def test_flipping_a_cell(visit):
    page = visit("/methods?method=grid&example=0")
    outputs = page.get_by_role("img", name="Outputs:")
    before = outputs.get_attribute("aria-label")
    for row in range(2, 7):
        press(page, f"Row {row}, column 3")
    expect(page.get_by_text("Flipped cells: 5")).to_be_visible()
    assert outputs.get_attribute("aria-label") != before
    press(page, "Undo the flips")
    expect(outputs).to_have_attribute("aria-label", before)
    page.get_by_text("The source that is running").click()
    expect(page.get_by_text("def grid_cells")).to_be_visible()


def test_scrubbing_the_halftone_of_a_colour_upload(visit):
    page = visit()
    press(page, "Upload", "tab")
    upload(
        page,
        {
            "red.png": saved(
                ImageOps.colorize(Image.fromarray(example_picture("२")), "red", "white")
            )
        },
    )
    expect(page.locator(".st-key-answer")).to_contain_text("red.png")
    go(page, "Methods")
    press(page, "Stucki", "radio")
    slide(page, "Stop after pixel", "Home")
    expect(page.get_by_role("img", name="stopped at row 1, column 1")).to_be_visible()
    expect(page.get_by_role("img", name="How Stucki shares")).to_be_visible()
    page.get_by_text("Colour, plane by plane").click()
    expect(page.get_by_role("img", name="Green plane")).to_be_visible()


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_compare_shows_what_was_measured(visit, alphabet):
    page = visit(f"/compare?alphabet={alphabet}")
    report = load_reports(SHIPPED_MODELS / alphabet)["grid"]
    expect(page.get_by_role("row", name="7 × 5 grid")).to_contain_text(f"{report.accuracy:.1%}")
    press(page, "Mistakes", "tab")
    expect(page.locator(".heatmaplayer image")).to_be_visible()
    press(page, "Experiments", "tab")
    expect(page.get_by_text(re.compile(r"Clean: .* ± .* points"))).to_have_count(3)


def test_the_stress_bench(visit):
    page = visit("/compare?example=4")
    press(page, "Stress bench", "tab")
    expect(page.locator(".card.agrees", has_text="CNN")).to_be_visible()
    slide(page, "Rotation", "End")
    expect(page.locator(".card.differs").nth(2)).to_be_visible()
    slide(page, "Faint ink", "End")
    slide(page, "Noise", "End")
    expect(page.get_by_text("No method gets to see it")).to_be_visible()
