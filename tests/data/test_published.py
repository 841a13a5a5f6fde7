"""IDX, `.npz` and pixel CSV give back exactly the pictures and labels that were saved."""

import filecmp
import gzip
import io
import json
import shutil
import struct

import numpy as np
import pytest
from PIL import Image

from devcore.commands import studies
from devcore.data.published import published_members
from devcore.data.synthetic.examples import example_picture
from devcore.errors import DataError
from devcore.files.archives import zip_bytes
from devcore.paths import SHIPPED_MODELS

SIDE = 16
LABELS = np.array([0, 4, 7] * 4, dtype=np.uint8)
IMAGES = np.stack(
    [
        ~np.asarray(Image.fromarray(example_picture(str(label), rng)).resize((SIDE, SIDE)))
        for rng in [np.random.default_rng(0)]
        for label in LABELS
    ]
)
IMAGES[:, 8, 8] = 255
NAMES = [f"pixel{n}" for n in range(SIDE**2)]


def idx(array):
    return (
        struct.pack(f">3xB{array.ndim}I", array.ndim, *array.shape).replace(
            b"\0\0\0", b"\0\0\x08", 1
        )
        + array.tobytes()
    )


def npz(**arrays):
    np.savez(buffer := io.BytesIO(), **arrays)
    return buffer.getvalue()


def table(header=None, *, is_last=False, images=IMAGES, labels=LABELS, between=",", end="\n"):
    rows = [header] * bool(header) + [
        [*image.ravel(), label] if is_last else [label, *image.ravel()]
        for image, label in zip(images, labels, strict=True)
    ]
    return "".join(between.join(map(str, row)) + end for row in rows)


def read(folder, files):
    for name, content in files.items():
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    members = published_members(folder / next(iter(files)))
    images = np.stack([Image.open(io.BytesIO(member.read())) for member in members])
    return images, [str(member.path.parent) for member in members]


GOOD = {
    "mnist": {"t10k-images-idx3-ubyte": idx(IMAGES), "t10k-labels-idx1-ubyte": idx(LABELS)},
    "gzipped": {
        "a-images.idx3-ubyte.gz": gzip.compress(idx(IMAGES)),
        "a-labels.idx1-ubyte": idx(LABELS),
    },
    "kannada": {"X_k-idx3-ubyte": idx(IMAGES), "y_k-idx1-ubyte.gz": gzip.compress(idx(LABELS))},
    "emnist": {"emnist-images": idx(IMAGES.swapaxes(1, 2)), "emnist-labels": idx(LABELS)},
    "npz": {"a.npz": npz(images=IMAGES, labels=LABELS)},
    "flat floats": {
        "a.npz": npz(images=IMAGES.reshape(12, -1) / 255, labels=LABELS[:, None] * 1.0)
    },
    "one-hot": {"a.npz": npz(X_train=IMAGES[..., None], Y_train=np.eye(10)[LABELS])},
    "channels first": {"a.npz": npz(images=IMAGES[:, None], labels=LABELS.astype(str))},
    "two npz": {"X_k.npz": npz(arr_0=IMAGES), "y_k.npz": npz(arr_0=LABELS)},
    "label first": {"a.csv": table()},
    "label last": {"a.csv": table(is_last=True)},
    "header": {"a.csv": table(["label", *NAMES])},
    "dhcd's header": {"a.csv": table([*NAMES, "character"], is_last=True)},
    "numbered header": {"a.csv": table([*range(SIDE**2 + 1)], is_last=True)},
    "row numbers": {
        "a.csv": table(["", "y", *NAMES], labels=[f"{n},{y}" for n, y in enumerate(LABELS)])
    },
    "other columns": {
        "a.csv": table(["label", *NAMES, "usage"], end=",x\n").replace("usage,x", "usage")
    },
    "columns out of order": {
        "a.csv": table([*NAMES[::-1], "label"], images=IMAGES[:, ::-1, ::-1], is_last=True)
    },
    "column before row": {
        "a.csv": table(["label", *(f"x{x}_y{y}" for y in range(SIDE) for x in range(SIDE))])
    },
    "clear ground": {"a.npz": npz(images=IMAGES[..., None] * (0, 0, 0, 1), labels=LABELS)},
    "wide digits": {"a.csv": table(labels=["０", *LABELS[1:]])},
    "excel": {
        "a.CSV": ("sep=;\r\n" + table(between=";", end=";;\r\n") + ";;\r\n").encode("utf-8-sig")
    },
    "unicode text": {"a.txt": table(["Ziffer", *NAMES], between="\t").encode("utf-16")},
    "code page": {"a.csv": ("Données\n\n" + table(["étiquette", *NAMES])).encode("cp1252")},
    "decimal comma": {
        "a.csv": table(images=IMAGES / 255, labels=LABELS * 1.0, between=";").replace(".", ",")
    },
    "csv.gz": {"a.csv.gz": gzip.compress(table().encode())},
}


@pytest.mark.parametrize("files", GOOD.values(), ids=GOOD)
def test_every_form_gives_the_same_samples(tmp_path, files):
    images, labels = read(tmp_path, files)
    assert np.array_equal(images, IMAGES)
    assert labels == [str(label) for label in LABELS]


@pytest.mark.parametrize("is_last", [False, True])
@pytest.mark.parametrize("labels", [LABELS, [0] * 9 + [1] * 3, list("३कx") * 4])
@pytest.mark.parametrize("images", [IMAGES, ~IMAGES], ids=["light ink", "dark ink"])
def test_the_label_is_found_without_a_header(tmp_path, images, labels, is_last):
    found = read(tmp_path, {"a.csv": table(images=images, labels=labels, is_last=is_last)})
    assert np.array_equal(found[0], images)
    assert found[1] == [str(label) for label in labels]


def test_splits_are_kept(tmp_path):
    content = npz(x_train=IMAGES[:2], y_train=LABELS[:2], x_test=IMAGES[2:3], y_test=LABELS[2:3])
    assert read(tmp_path, {"a.npz": content})[1] == ["train/0", "train/4", "test/7"]


def test_a_test_split_alone_is_still_a_test_split(tmp_path):
    content = npz(x_test=IMAGES[:1], y_test=LABELS[:1])
    assert read(tmp_path, {"a.npz": content})[1] == ["test/0"]


@pytest.mark.parametrize("stray", [25500, -9999])
def test_a_stray_pixel_spoils_no_other(tmp_path, stray):
    images = IMAGES.astype(int)
    images[5, 3, 3] = stray
    assert np.array_equal(read(tmp_path, {"a.csv": table(images=images)})[0], images.clip(0, 255))


def test_figures_on_the_training_images_are_called_so_and_not_saved(devcore, tmp_path):
    (path := tmp_path / "my_test.csv").write_text(table())
    trained = devcore("train", path, "--out", tmp_path, "--new-alphabet", "a", "--method", "dct")
    assert "named like a test set" in trained.stderr
    flags = ("--alphabet", "a", "--models", tmp_path)
    assert "trained on these very images" in devcore("evaluate", path, *flags).stderr
    assert devcore("evaluate", path, *flags, "--save").exit_code != 0
    assert not (tmp_path / "a" / "scores.json").exists()
    (other := tmp_path / "other.csv").write_text(table(images=np.roll(IMAGES, 1, axis=2)))
    assert "very images" not in devcore("evaluate", other, *flags, "--save").stderr
    assert "holds only a." in devcore("evaluate", other, "--models", tmp_path).stderr


def test_a_plain_install_keeps_a_cnn_that_learnt_from_scratch(devcore, tmp_path, monkeypatch):
    monkeypatch.setattr(studies, "find_spec", lambda name: None)
    own = shutil.copytree(SHIPPED_MODELS / "latin", tmp_path / "latin")
    (path := tmp_path / "digits.csv").write_text(table(labels=[f"0{each}" for each in LABELS]))
    flags = ("--alphabet", "latin", "--method", "cnn", "--method", "dct")
    assert "Keeping the CNN" in devcore("train", path, "--out", own, *flags).stderr
    kept = filecmp.cmpfiles(own, SHIPPED_MODELS / "latin", ["cnn.npz", "dct.npz"], shallow=False)
    assert kept == (["cnn.npz"], ["dct.npz"], [])


def test_a_label_cannot_name_a_split_or_a_folder(tmp_path):
    _, folders = read(tmp_path, {"a.csv": table(labels=["test", "../x", "a"] * 4)})
    assert folders[:3] == ["%74est", "%2E.%2Fx", "a"]


EITHER_END = IMAGES.copy()
EITHER_END[:, -1, -1] = LABELS[::-1]
HUGE_NPY = (
    b"\x93NUMPY\1\0F\0"
    + b"{'descr':'|u1','fortran_order':False,'shape':(9999999999,28,28)}".ljust(70)
)
BAD = {
    "labels are missing.*a-labels": {"a-images": idx(IMAGES)},
    "holds labels": {"a-labels": idx(LABELS)},
    "12 images but 11 labels": {"a-images": idx(IMAGES), "a-labels": idx(LABELS[1:])},
    "cut short": {"a-images": idx(IMAGES)[:-1], "a-labels": idx(LABELS)},
    "damaged or cut short": {"a-images.gz": gzip.compress(idx(IMAGES))[:-99]},
    "too many images": {"a-images": b"\0\0\x08\3" + struct.pack(">3I", 10**6, 28, 28)},
    "too large": {"a-images": b"\0\0\x08\3" + struct.pack(">3I", 9, 10**5, 10**5)},
    "pickled": {"a.npz": npz(images=IMAGES, labels=LABELS.astype(object))},
    "holds x, y. Expected x_train": {"a.npz": npz(x=IMAGES, y=LABELS)},
    "images is damaged": {"a.npz": zip_bytes({"images.npy": HUGE_NPY})},
    "the shape": {"a.npz": npz(images=IMAGES.reshape(12, -1)[:, 1:], labels=LABELS)},
    "not numbers": {"a.npz": npz(images=IMAGES * np.nan, labels=LABELS)},
    "first column or the last": {"a.csv": table(images=EITHER_END)},
    "256 pixels, and no label": {"a.csv": table(["id", *NAMES])},
    "which column is the label: a, b": {"a.csv": table(["a", *NAMES, "b"])},
    "258 values": {"a.csv": table(end=",1\n")},
    "Line 13 has 2 values": {"a.csv": table() + "1,2\n"},
    "Line 1 has 'x' where": {"a.csv": table().replace(",255,", ",x,", 1)},
    "Line 2 has no label": {"a.csv": table(labels=["a", "", "b"] * 4)},
    "line 2 is in an older code page": {"a.csv": table(labels=list("aéb") * 4).encode("cp1252")},
    "Every label is “\\?”": {"a.csv": table(labels="?" * 12)},
    "no rows": {"a.csv": table(["label", *NAMES], images=[], labels=[])},
    "Expected a label": {"a.csv": ""},
}


@pytest.mark.parametrize(("cause", "files"), BAD.items(), ids=range(len(BAD)))
def test_a_fault_is_named(tmp_path, cause, files):
    with pytest.raises(DataError, match=cause):
        read(tmp_path, files)


def test_the_commands_take_such_a_file(devcore, tmp_path):
    (path := tmp_path / "digits.csv").write_text(table())
    flags = ("--alphabet", "latin", "--method", "dct")
    assert devcore("train", path, "--out", tmp_path, *flags).exit_code == 0
    report = json.loads(devcore("evaluate", path, "--models", tmp_path, "--json", *flags).stdout)
    (score,) = report["methods"]["dct"]["collections"].values()
    assert (score["count"], list(score["confusion"])) == (12, ["0", "4", "7"])
    assert score["correct"] >= 9
