import io
import os
import re
import signal
import zipfile

from playwright.sync_api import expect

from benchmarks.harness import DEVCORE, free_port, running, screen_strokes
from devcore.classroom.database import DATA_DIR
from devcore.model import model_zip
from tests.browser.conftest import PHONE, download, strokes_shown, touch
from tests.classroom.helpers import OWN, SCRIBBLE, SHAPES, own_model

# The wall's timer must not run behind a dialog: a late tick would empty the lesson that it opens.
WATCH_WALL_TIMERS = """{
  const timers = (window.timers = new Set());
  const { setInterval: start, clearInterval: stop } = window;
  window.setInterval = (tick, ms, ...rest) => {
    const id = start(tick, ms, ...rest);
    if (Math.round(ms) === 800) timers.add(id);
    return id;
  };
  window.clearInterval = (id) => (timers.delete(id), stop(id));
}"""


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def draw_and_send(phone, path=None):
    """Returns what was asked for."""
    asked = phone.locator(".asked > b").inner_text()
    expect(phone.locator(".pad")).to_have_attribute("aria-busy", "false")
    touch(phone, screen_strokes(phone, path or asked))
    click(phone, "Send")
    return asked


def sent(phone, count, timeout=None):
    expect(phone.locator(".asked")).to_contain_text(f"Sent so far: {count}", timeout=timeout)


def cnn_score(teacher):
    return teacher.locator(".scores tr", has_text="CNN").locator(".room b")


def test_a_class_from_its_start_through_a_killed_server_to_its_deletion(visit, tmp_path):
    place = {"env": {DATA_DIR: str(tmp_path)}, "port": free_port()}
    with running(**place) as server:
        teacher = visit("/class", url=server.url)
        click(teacher, "Start a class")
        code = teacher.locator(".code").inner_text()
        link = teacher.locator(".class-qr").get_attribute("alt").removeprefix("QR code for ")
        assert link == f"{server.url}/class?code={code}"

        phone = visit(f"/class?wall={code}", PHONE, server.url)
        expect(phone.get_by_role("alert")).to_contain_text("Only the browser that started")
        phone.goto(link)
        expect(phone.locator(".invitation")).to_contain_text("30 days")
        click(phone, "Join the class")
        expect(teacher.locator(".turnout")).to_have_text("1 joined · 0 drawn")
        click(teacher, "Wall", "radio")
        first = draw_and_send(phone)
        expect(phone.locator(".result")).to_contain_text("✓ CNN")
        expect(phone.get_by_role("button", name="Send")).to_be_in_viewport(ratio=1)
        expect(cnn_score(teacher)).to_have_text("1 of 1")
        draw_and_send(phone, SCRIBBLE)
        sent(phone, 2)
        expect(cnn_score(teacher)).to_have_text("1 of 2")
        expect(teacher.locator(".wall")).to_contain_text("1 held back, but counted")
        expect(teacher.locator(".newest .sketch")).to_have_count(1)
        assert (teacher.url, phone.url) == (f"{server.url}/class?wall={code}", link)

        touch(phone, screen_strokes(phone, phone.locator(".asked > b").inner_text()))
        expect(strokes_shown(phone)).to_have_count(1)
        os.kill(server.pid, signal.SIGKILL)
        click(phone, "Send")
        expect(phone.locator(".pad-note")).to_contain_text("Not sent yet")

    with running(**place) as server:
        sent(phone, 3, timeout=90_000)  # pressed while it was down
        expect(phone.locator(".result")).to_contain_text("✓ CNN")
        expect(teacher.locator(".scores h1")).to_have_text("3 drawings by 1 writer", timeout=90_000)

        click(teacher, "Pause")
        expect(teacher.locator(".class-badge")).to_have_text("Paused")
        last = draw_and_send(phone)
        expect(phone.get_by_role("alert")).to_contain_text("paused")
        expect(strokes_shown(phone)).to_have_count(1)
        click(teacher, "Resume")
        sent(phone, 3)
        click(phone, "Send")
        sent(phone, 4)

        expect(teacher.locator(".newest .sketch")).to_have_count(3)
        teacher.locator(".newest .tile").nth(2).click()
        click(teacher, "Hide this drawing")
        expect(teacher.locator(".wall")).to_contain_text("1 hidden, not counted")
        click(teacher, "Manage", "radio")
        expect(teacher.locator(".class-drawings .empty")).to_have_count(1)  # covered
        click(teacher, "Drop")
        expect(teacher.locator(".class-drawings .empty")).to_have_count(0)
        names = zipfile.ZipFile(io.BytesIO(download(teacher, "Download the samples"))).namelist()
        assert len(names) == 3
        assert re.fullmatch(rf"writer-\w+-001/{first}/1\.png", names[1])

        phone.locator(".result").get_by_role("button", name="grid").click()
        expect(phone).to_have_url(re.compile("/methods.*method=grid"))
        expect(phone.locator(".lesson-outcome")).to_contain_text(f"Asked for {last}")
        expect(strokes_shown(phone)).to_have_count(1)
        click(phone, "Back to the class", "link")
        sent(phone, 4)

        click(teacher, "Delete the class")
        click(teacher, "Delete it for good")
        expect(teacher.get_by_role("button", name="Start a class")).to_be_visible()
        phone.reload()
        expect(phone.get_by_role("alert")).to_contain_text(f"No class has the code {code}")
        assert "Traceback" not in server.log.read_text()


def test_a_rehearsal_is_marked_trains_and_opens_in_a_lesson(visit):
    teacher = visit("/class", prepare=lambda page: page.add_init_script(WATCH_WALL_TIMERS))
    click(teacher, "Arabic-Indic", "radio")
    click(teacher, "Rehearse")
    expect(teacher.locator(".class-badge")).to_contain_text("synthetic")
    expect(teacher.locator(".scores h1")).to_have_text(
        re.compile(r"[1-4]\d\d drawings by 20 writers"), timeout=120_000
    )
    click(teacher, "Pause")
    expect(teacher.locator(".scores tr", has_text="grid").locator("td.paper")).to_have_text("100%")
    expect(teacher.locator(".confusion").first).to_contain_text("read as")
    expect(teacher.locator(".hardest .tile").last).to_be_in_viewport(ratio=1)

    teacher.wait_for_function("timers.size === 1")
    teacher.locator(".hardest .tile").first.click()
    expect(teacher.get_by_role("dialog")).to_be_visible()
    teacher.wait_for_function("timers.size === 0")
    teacher.keyboard.press("Escape")
    teacher.wait_for_function("timers.size === 1")
    teacher.locator(".hardest .tile").first.click()
    teacher.get_by_role("dialog").get_by_role("button", name="Terminal points").click()
    expect(teacher).to_have_url(re.compile("alphabet=arabic-indic&method=terminals"))
    expect(strokes_shown(teacher)).to_have_count(1)

    click(teacher, "Class", "link")
    click(teacher, "Train on the room", "radio")
    click(teacher, "Train on this room")
    expect(teacher.locator(".counts")).to_have_count(3)
    own, _, strangers = (
        int(each[:-1]) for each in teacher.locator(".room-trial .score").all_inner_texts()
    )
    assert own > strangers > 30


def test_a_class_draws_an_offered_alphabet_and_outlives_it(visit, tmp_path):
    (models := tmp_path / "mine.zip").write_bytes(model_zip(own_model()))
    place = {"env": {DATA_DIR: str(tmp_path)}, "port": free_port()}
    with running((*DEVCORE, "app", "--models", str(models), "--port"), **place) as server:
        teacher = visit("/class", url=server.url)
        click(teacher, OWN.title, "radio")
        expect(teacher.get_by_role("button", name="Rehearse")).to_have_count(0)
        click(teacher, "Start a class")
        phone = visit(f"/class?code={teacher.locator('.code').inner_text()}", PHONE, server.url)
        expect(phone.locator(".invitation")).to_contain_text(OWN.title)
        click(phone, "Join the class")
        label = phone.locator(".asked img").get_attribute("alt")
        draw_and_send(phone, SHAPES[label])
        expect(phone.locator(".result h2")).to_contain_text(f"read your {label} right")

    with running(**place) as server:
        for page in (teacher, phone):
            page.reload()
            expect(page.get_by_role("alert")).to_contain_text(f"no longer offers {OWN.title}")
        expect(cnn_score(teacher)).to_have_text("1 of 1")
        assert "Traceback" not in server.log.read_text()


def test_wrong_codes_are_refused_after_five(visit):
    phone = visit("/class", PHONE)
    for number in range(6):
        phone.get_by_role("textbox").fill(f"aaa-aa{number}")
        click(phone, "Find the class")
        said = f"No class has the code AAAAA{number}" if number < 5 else "Too many wrong codes"
        expect(phone.get_by_role("alert")).to_contain_text(said)


def test_without_a_writable_folder_the_page_says_why_and_the_others_work(visit, tmp_path):
    (tmp_path / "file").touch()
    with running(env={DATA_DIR: str(tmp_path / "file" / "folder")}) as server:
        page = visit("/class", url=server.url)
        expect(page.get_by_role("alert")).to_contain_text("the data folder cannot be made")
        click(page, "Recognize", "link")
        expect(page.locator(".st-key-answer .glyph")).to_be_visible()
