from playwright.sync_api import expect

from benchmarks.harness import draw
from devcore import Recognizer
from devcore.data.synthetic.examples import example_picture
from tests.browser.conftest import download, go, press, settle, upload


def test_train_use_download_and_load_again(visit):
    page = visit("/train?method=grid")
    press(page, "Train", exact=True)
    expect(page.locator(".outcome")).to_contain_text("of the 20 held-out samples")
    expect(page.locator(".curve polyline")).to_be_visible()
    model = download(page, "Download model")
    assert list(Recognizer.load(models=model).recognize(example_picture("४")).verdicts) == ["grid"]
    go(page, "Recognize")
    expect(page.locator(".card", has_text="trained by you")).to_be_visible()

    stranger = visit()
    expect(stranger.locator(".card", has_text="trained by you")).to_have_count(0)
    go(stranger, "Train")
    upload(stranger.locator(".st-key-model-zip"), {"junk.zip": b"junk"})
    expect(stranger.get_by_role("alert")).to_contain_text("not a model")
    upload(stranger.locator(".st-key-model-zip"), {"model.zip": model})
    press(stranger, "Try it on the Recognize page", "link")
    expect(stranger.locator(".card", has_text="trained by you")).to_be_visible()


def test_a_stopped_run_is_used_only_on_request(visit):
    page = visit("/train?method=shadow-chain")
    page.get_by_role("button", name="Train", exact=True).click()
    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.locator(".outcome")).to_contain_text("Stopped early")
    expect(page.get_by_text("Train a model, or load one")).to_be_visible()
    press(page, "Use the half-trained model")
    expect(page.get_by_text("now reads beside")).to_be_visible()


def test_collecting_deleting_and_reloading_samples(visit):
    page = visit()
    draw(page, "५")
    press(page, "That was really a")
    page.locator(".st-key-choices").get_by_role("radio", name="०").click()
    expect(page.get_by_text("Saved as ०")).to_be_visible()
    page.keyboard.press("Escape")
    go(page, "Train")
    press(page, "Remove the synthetic ones")
    draw(page, "०")
    settle(page)
    press(page, "Save and go to the next")
    tally = page.locator(".st-key-tally")
    expect(page.locator(".prompt")).to_contain_text("ek")
    expect(tally).to_contain_text("2 samples, 0 of them synthetic")
    press(page, "Train", exact=True)
    expect(page.get_by_role("alert")).to_contain_text("Too few samples")

    samples = download(page, "Download samples")
    press(page, "०", "radio")
    press(page, "Delete")
    expect(tally).to_contain_text("1 sample,")
    upload(page.locator(".st-key-sample-zip"), {"samples.zip": samples})
    expect(tally).to_contain_text("2 samples")
