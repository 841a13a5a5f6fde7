import numpy as np

from devcore import ImageError
from devcore.files.batches import load_in_batches
from devcore.files.picture import png_bytes


def test_order_holds_across_batches_kinds_and_errors(tmp_path):
    sources, expected = [], []
    for shade in range(2, 102):
        pixels = np.full((4, 4), shade, np.uint8)
        (path := tmp_path / f"{shade}.png").write_bytes(png_bytes(pixels))
        kinds = [path, str(path), png_bytes(pixels), pixels, tmp_path / "missing", b"text", path]
        sources.append(kinds[shade % 7])
        expected.append(None if shade % 7 in (4, 5) else shade)
    batches = list(load_in_batches(sources))
    assert len(batches) > 2
    loaded = [each for batch in batches for each in batch]
    assert [None if isinstance(p, ImageError) else p.pixels[0, 0] for p in loaded] == expected


def test_large_sources_are_not_taken_ahead(tmp_path):
    photo = np.random.default_rng(0).integers(0, 256, (1500, 1500), np.uint8)
    (path := tmp_path / "photo.png").write_bytes(png_bytes(photo))
    for source in (photo, path):
        waiting = iter([source] * 5)
        assert len(next(load_in_batches(waiting))) == 1
        assert len(list(waiting)) == 4
