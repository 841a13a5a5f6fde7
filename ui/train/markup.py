"""Labels and samples as markup. A label may be any text of a user's."""

from weakref import WeakKeyDictionary

import numpy as np
from PIL import Image, ImageOps

from devcore.alphabets import Alphabet
from devcore.data.sample_book import Sample
from ui.figures.svg import png_uri
from ui.figures.words import text

_THUMBNAIL = 48  # pixels; dozens travel with every run
_SHADES = 0xE0  # eight are enough, and compress far better
_THUMBNAILS: WeakKeyDictionary[Sample, str] = WeakKeyDictionary()


def label_markup(alphabet: Alphabet, label: str) -> str:
    """With its value or name, for someone who cannot read the script."""
    gloss = alphabet.symbol(label).gloss
    meaning = f" <small>{text(gloss)}</small>" if gloss != label else ""
    style = "word" if len(label) > len("क्ष") else "sign"
    return f'<span class="labelled"><b class="{style}"><bdi>{text(label)}</bdi></b>{meaning}</span>'


def sample_picture(sample: Sample) -> str:
    style = "thumb synthetic" if sample.is_synthetic else "thumb"
    return f'<img class="{style}" src="{_thumbnail(sample)}" alt="">'


def _thumbnail(sample: Sample) -> str:
    if sample not in _THUMBNAILS:
        image = ImageOps.pad(Image.fromarray(sample.crop), (_THUMBNAIL, _THUMBNAIL), color=255)
        _THUMBNAILS[sample] = png_uri(~(~np.asarray(image) & _SHADES))
    return _THUMBNAILS[sample]
