import re

from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore.paths import SHIPPED_MODELS
from devcore.studies.evaluation import load_reports
from devcore.studies.experiments import load_experiments
from devcore.studies.experiments.writers import NEW_PEOPLE
from tests.browser.conftest import press, slide
from ui.figures.words import percent

FOLDER = SHIPPED_MODELS / "devanagari"


def test_each_tab_has_a_link_and_shows_what_was_measured(visit):
    report, experiments = load_reports(FOLDER)["grid"], load_experiments(FOLDER)
    page = visit("/compare?view=reruns")
    grid, rerun = page.locator(".finding", has_text="7 × 5 grid"), experiments["writers: grid"]
    on_strangers = rerun.mean(NEW_PEOPLE)[rerun.conditions.index("10")]
    expect(grid).to_contain_text("100 samples by 10 writers")
    expect(grid).to_contain_text(f"{percent(on_strangers, 1)} by new people")
    expect(grid.locator("svg.figure")).to_contain_text("claim 100%")
    quoted = grid.locator("b.key").all_inner_texts()
    assert sorted(grid.locator("text.strong:not(.orange)").all_text_contents()) == sorted(quoted)
    expect(grid.locator("circle.blue")).to_have_count(len(rerun.conditions))

    press(page, "Claims", "tab")
    expect(page).to_have_url(re.compile("view=claims"))
    cells = page.get_by_role("row", name="7 × 5 grid").get_by_role("cell")
    expect(cells.nth(0)).to_have_text(percent(report.accuracy, 1))
    expect(cells.nth(1)).to_have_text(percent(report.sure_wrong_share, 1))

    press(page, "Mistakes", "tab")
    expect(page.locator("g.ytick", has_text="३ 3")).to_be_visible()

    press(page, "Experiments", "tab")
    counts = page.get_by_role("row", name="16 counts")
    expect(counts).to_contain_text(percent(experiments["counts"].mean("16 counts")[0], 1))

    press(page, "Persian", "radio")  # it has one collection
    expect(page.get_by_text("With one collection")).to_be_visible()
    expect(page.get_by_role("row", name="16 counts")).to_be_visible()


def test_the_stress_bench_spoils_what_is_drawn_beside_it(visit):
    page = visit("/compare?view=stress")
    draw(page, "४")
    expect(page.locator(".st-key-live")).to_contain_text("chaar")
    cnn = page.locator(".card", has_text="CNN")
    expect(cnn).to_contain_text("agrees")
    expect(cnn).to_contain_text("read ४ 4 before")
    expect(cnn).to_be_in_viewport(ratio=1)
    slide(page, "Rotation", "End")
    expect(page.locator(".card.differs").nth(2)).to_be_visible()
    slide(page, "Faint ink", "End")
    slide(page, "Noise", "End")
    expect(page.locator(".card.agrees", has_text="CNN")).to_have_count(0)
    expect(page.locator(".st-key-live")).to_contain_text("chaar")
