import numpy as np
from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore import Recognizer
from devcore.data.sample_book import crops_zip
from devcore.data.synthetic.examples import PATHS, example_picture, path_strokes
from devcore.files.picture import png_bytes
from tests.browser.conftest import PHONE, choose, download, go, press, settle, upload
from tests.browser.test_sheet import shows
from tests.sheet_pages import collection_form, page_of


def draw_on(page, pad, label):
    """The page has several canvases once something is trained."""
    settle(page)
    page.locator(f".st-key-pad-{pad} canvas.upper-canvas").hover()
    box = page.locator(f".st-key-pad-{pad} .pad-paper").bounding_box()
    for stroke in path_strokes(PATHS[label], size=box["width"], pen=1):
        points = (stroke.points[::2] + np.array([box["x"], box["y"]])).tolist()
        page.mouse.move(*points[0])
        page.mouse.down()
        for point in points:
            page.mouse.move(*point)
        page.mouse.up()


def load(page, button, key, files):
    press(page, button)
    upload(page.locator(f".st-key-{key}"), files)
    expect(page.locator(f".st-key-{key}")).to_be_hidden()
    settle(page)


def edit(page, button):
    press(page, "Edit")
    press(page, button)
    page.keyboard.press("Escape")


def test_train_test_on_a_stranger_download_and_load_again(visit):
    page = visit("/train?method=grid")
    expect(page.get_by_role("button", name="Train", exact=True)).to_be_in_viewport(ratio=1)
    press(page, "Train", exact=True)
    outcome = page.locator(".outcome")
    expect(outcome).to_contain_text("of 20")
    expect(outcome).to_contain_text("Press “Test a neighbour” to find out. ?")
    expect(page.locator(".loss-curve polyline")).to_be_visible()
    draw_on(page, "trial", "४")
    expect(page.locator(".trial")).to_contain_text("It reads ४")

    press(page, "Test a neighbour", "radio")
    # Two of these four are mislabelled, so a model that is right scores a half on them.
    pairs = ("४४", "५५", "७८", "८७")
    others = crops_zip((label, example_picture(drawn)[::2, ::2]) for label, drawn in pairs)
    load(page, "Load theirs", "neighbour-file", {"others.zip": others})
    expect(outcome).to_contain_text("reads a stranger. 2 of 4")
    draw_on(page, "neighbour", "०")
    press(page, "Check")
    expect(outcome).to_contain_text("reads a stranger. 3 of 5")
    press(page, "Learn from these")
    expect(page.locator(".st-key-tally")).to_contain_text("85 samples")
    expect(outcome).to_contain_text("to find out. ?")
    model = download(page, "Download model")
    assert list(Recognizer.load(models=model).recognize(example_picture("४")).verdicts) == ["grid"]

    stranger = visit("/train")
    load(stranger, "Load", "train-file", {"model.zip": model})
    press(stranger, "Forget it")
    press(stranger, "Undo forgetting your model")
    press(stranger, "Use it on Recognize", "link")
    expect(stranger.locator(".card", has_text="trained by you")).to_be_visible()
    go(stranger, "Sheet")
    choose(stranger, stranger.get_by_role("combobox", name="Reader"), "Your model")
    upload(stranger, {"page.png": png_bytes(page_of("457"))})
    shows(stranger, "457")


def test_collecting_samples_and_stopping_a_run(visit):
    page = visit()
    draw(page, "५")
    press(page, "That was really a")
    page.locator(".st-key-choices").get_by_role("radio", name="०").click()
    expect(page.get_by_text("Saved as ०")).to_be_visible()
    page.keyboard.press("Escape")
    go(page, "Train")
    tally, train = (
        page.locator(".st-key-tally"),
        page.get_by_role("button", name="Train", exact=True),
    )
    edit(page, "Remove the synthetic ones")
    for label in "०१":
        draw(page, label)
        press(page, "Save")
    expect(page.locator(".cue")).to_contain_text("Draw २")
    expect(tally).to_contain_text("3 samples")
    expect(page.get_by_text("3 more, of ० 0, १ 1.")).to_be_visible()
    expect(train).to_be_disabled()

    press(page, "Edit")
    samples = download(page, "Download samples")
    page.keyboard.press("Escape")
    press(page, "Redo the last sample")
    expect(page.locator(".cue")).to_contain_text("Draw १")
    expect(tally).to_contain_text("2 samples")
    load(page, "Load", "train-file", {"samples.zip": samples})
    expect(tally).to_contain_text("3 samples")
    for step in ("adding samples", "deleting a sample", "deleting 80 samples"):
        press(page, f"Undo {step}")
    expect(tally).to_contain_text("83 samples")

    train.click()
    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.get_by_text("Stopped early")).to_be_visible()
    expect(page.locator(".untrained")).to_be_visible()
    press(page, "Use the half-trained model")
    expect(page.get_by_role("button", name="Download model")).to_be_visible()


def test_an_alphabet_is_made_from_a_form_and_passed_on(visit):
    page = visit("/train", PHONE)
    press(page, "New alphabet")
    page.get_by_role("textbox", name="labels").fill('<i>four</i>, "5" & **five**, ../7')
    page.get_by_role("textbox", name="Name").fill("Latin")
    press(page, "Create")
    expect(page.get_by_role("alert")).to_contain_text("The name Latin is taken")
    page.get_by_role("textbox", name="Name").fill("<u>Mine</u>")
    press(page, "Create")
    expect(page.locator(".cue")).to_contain_text("Draw <i>four</i>")
    form = png_bytes(collection_form(["457"] * 4, is_ruled=True))
    load(page, "Load", "train-file", {"form.png": form})
    expect(page.get_by_role("button", name="Train", exact=True)).to_be_in_viewport(ratio=1)
    press(page, "Train", exact=True)
    page.locator(".outcome").wait_for(timeout=180_000)  # seven methods train, on a busy machine too
    expect(page.locator(".outcome")).to_contain_text("Only the CNN’s last layer learns here")
    alphabet = download(page, "Download alphabet")

    other = visit()
    press(other, "Add your own alphabet")
    upload(other.locator(".st-key-alphabet-zip"), {"mine.zip": alphabet})
    expect(other.get_by_role("radio", name="<u>Mine</u>")).to_be_checked()
    draw_on(other, "trial", "५")
    expect(other.locator(".rival").first).to_contain_text('"5" & **five**')
    edit(other, "Remove this alphabet")
    expect(other.get_by_role("radio", name="<u>Mine</u>")).to_have_count(0)
