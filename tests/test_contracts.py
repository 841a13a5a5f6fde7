"""What programs may rely on."""

import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import devcore as package
from devcore.data.synthetic.examples import example_picture
from devcore.methods import METHODS
from tests.conftest import shipped
from tests.scenes import saved


@pytest.fixture
def three(tmp_path):
    (path := tmp_path / "three.png").write_bytes(saved(example_picture("३")))
    return path


def test_recognize_json(devcore, three):
    line = json.loads(devcore("recognize", three, "--json").stdout)
    assert list(line)[:6] == ["file", "label", "value", "confidence", "sure", "methods"]
    assert (line["label"], line["value"], line["sure"]) == ("३", 3, True)
    assert list(line["methods"]) == list(METHODS)
    assert line["methods"]["cnn"] == {"label": "३", "confidence": line["confidence"]}
    assert line["methods"]["dct"]["confidence"] is None


def test_without_the_cnn_the_first_method_answers(devcore, three):
    line = json.loads(
        devcore("recognize", three, "--json", "--method", "dct", "--method", "grid").stdout
    )
    assert list(line["methods"]) == ["dct", "grid"]
    assert line["confidence"] is None


def test_recognize_text(devcore, three):
    assert devcore("recognize", three).stdout.startswith(f"{three}: ३ (3, teen)")


def test_recognize_names_the_alphabet_that_reads_a_refused_glyph(devcore, three, tmp_path):
    (seven := tmp_path / "seven.png").write_bytes(saved(example_picture("७")))
    flags = ["--method", "cnn", "--alphabet", "arabic-indic"]
    line = json.loads(devcore("recognize", seven, "--json", *flags).stdout)
    other = line["other_alphabet"]
    assert (line["sure"], other["alphabet"], other["value"]) == (False, "devanagari", 7)
    assert "--alphabet devanagari it reads as ७" in devcore("recognize", seven, *flags).stdout
    assert json.loads(devcore("recognize", three, "--json").stdout)["other_alphabet"] is None


def test_paths_bytes_and_arrays(three):
    sources = [three, str(three), three.read_bytes(), example_picture("३")]
    assert [shipped().recognize(source).name for source in sources] == ["teen"] * 4


@pytest.mark.parametrize("arguments", [{"alphabet": "klingon"}, {"methods": ["svm"]}])
def test_unknown_names_list_the_known_ones(arguments):
    with pytest.raises(package.DevcoreError, match="Expected one of"):
        package.Recognizer.load(**arguments)


def test_threads_may_share_a_recognizer_even_on_pdfs():
    labels = list("०१२३४५६७८९" * 3)
    files = [saved(example_picture(label), "PDF") for label in labels]
    with ThreadPoolExecutor(8) as pool:
        assert [result.label for result in pool.map(shipped().recognize, files)] == labels


def test_the_core_imports_no_app_or_training_library(three):
    script = (
        "import sys, devcore.cli; devcore.Recognizer.load().recognize(sys.argv[1]);"
        "print({'streamlit', 'plotly', 'torch', 'sklearn'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, three], text=True) == "set()\n"


def test_a_port_in_use_gets_a_clear_message(devcore):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = devcore("app", "--port", taken.getsockname()[1])
    assert result.exit_code == 1
    assert "already in use" in result.stderr
