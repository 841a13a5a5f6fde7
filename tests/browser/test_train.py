from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore import Recognizer
from devcore.data.sample_book import crops_zip
from devcore.data.synthetic.examples import example_picture
from devcore.files.picture import png_bytes
from tests.browser.conftest import choose, download, go, press, upload
from tests.browser.test_sheet import shows
from tests.sheet_pages import page_of


def test_train_use_download_and_load_again(visit):
    page = visit("/train?method=grid")
    # Two of these four are mislabelled, so a model that is right scores a half on them.
    pairs = ("४४", "५५", "७८", "८७")
    others = crops_zip((label, example_picture(drawn)[::2, ::2]) for label, drawn in pairs)
    upload(page.locator(".st-key-sample-zip"), {"others.zip": others})
    page.get_by_text("Train on loaded samples (4)").click()
    press(page, "Train", exact=True)
    expect(page.locator(".outcome")).to_contain_text("of the 20 held-out samples")
    expect(page.locator(".outcome")).to_contain_text("50%of 4 loaded samples in other hands")
    expect(page.locator(".curve polyline")).to_be_visible()
    model = download(page, "Download model")
    assert list(Recognizer.load(models=model).recognize(example_picture("४")).verdicts) == ["grid"]

    stranger = visit("/train")
    expect(stranger.get_by_text("Train a model, or load one")).to_be_visible()
    upload(stranger.locator(".st-key-model-zip"), {"junk.zip": b"junk"})
    expect(stranger.get_by_role("alert")).to_contain_text("not a model")
    upload(stranger.locator(".st-key-model-zip"), {"model.zip": model})
    press(stranger, "Forget it")
    press(stranger, "Undo forgetting your model")
    press(stranger, "Try it on the Recognize page", "link")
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
    tally, cue = page.locator(".st-key-tally"), page.locator(".cue")
    press(page, "Remove the synthetic ones")
    draw(page, "०")
    press(page, "Save")
    expect(cue).to_contain_text("(1, ek)Saved as०")
    page.get_by_text("Stay on this numeral").click()
    draw(page, "१")
    press(page, "Save")
    expect(cue).to_contain_text("(1, ek)Saved as१")
    expect(tally).to_contain_text("3 samples, 0 of them synthetic")
    press(page, "Train", exact=True)
    expect(page.get_by_role("alert")).to_contain_text("Too few samples")

    samples = download(page, "Download samples")
    press(page, "Delete")
    expect(tally).to_contain_text("2 samples")
    upload(page.locator(".st-key-sample-zip"), {"samples.zip": samples})
    expect(page.get_by_text("Loaded 1 sample. You already had 2.")).to_be_visible()
    press(page, "Undo deleting a sample")
    press(page, "Undo deleting 80 samples")
    expect(tally).to_contain_text("83 samples")

    page.get_by_role("button", name="Train", exact=True).click()
    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.locator(".outcome")).to_contain_text("Stopped early")
    expect(page.locator(".outcome")).to_contain_text("of 200 synthetic samples in other hands")
    expect(page.get_by_text("Train a model, or load one")).to_be_visible()
    press(page, "Use the half-trained model")
    expect(page.get_by_text("Your model (Shadow + chain code) now reads")).to_be_visible()
