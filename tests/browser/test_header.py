from playwright.sync_api import expect

from devcore.alphabets import ALPHABETS
from tests.browser.conftest import DESKTOP, PHONE, choose_alphabet, unfold
from ui.widgets.frame import PAGES

STYLE = "(element, name) => getComputedStyle(element)[name]"


def test_a_phones_header_is_one_row_that_holds_every_choice_and_scrolls_away(visit):
    page = visit(device=PHONE | {"viewport": {"width": 360, "height": 640}})
    header = page.locator(".st-key-header")
    assert header.bounding_box()["height"] < 50
    for menu, role, count in (
        ("Menu of", "link", len(PAGES)),
        ("Alphabet:", "radio", len(ALPHABETS)),
    ):
        unfold(page, menu)
        expect(header.get_by_role(role)).to_have_count(count)
        for choice in header.get_by_role(role).all():
            expect(choice).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    expect(header.get_by_role("radio")).to_have_count(0)
    choose_alphabet(page, "Devanagari letters")
    expect(page.get_by_role("button", name="Alphabet: Devanagari letters")).to_be_in_viewport(
        ratio=1
    )

    streamlits_menu = page.get_by_role("button", name="Main menu")
    expect(streamlits_menu).to_be_in_viewport()
    page.locator(".card").last.scroll_into_view_if_needed()
    expect(streamlits_menu).not_to_be_in_viewport()


def test_forced_colours_keep_the_edge_of_the_canvas_and_mark_what_is_chosen(visit):
    page = visit("/methods", DESKTOP | {"forced_colors": "active"})
    assert page.locator(".pad-paper").evaluate(STYLE, "outlineStyle") == "solid"
    for group in (".alphabets", ".radios:not(.alphabets)"):
        chosen, other = (
            page.locator(f"{group} [aria-checked={state}]").first.evaluate(STYLE, "backgroundColor")
            for state in ("true", "false")
        )
        assert chosen[:12] != other[:12]  # the colour itself, whatever its opacity
