"""Files that no library will write: headers that claim a size, and PDFs object by object."""

import io
import struct
import zlib

from PIL import Image

from tests.scenes import saved

SMALL = Image.new("RGB", (24, 18), "white")
FULL_PAGE = b"200 0 0 200 0 0 cm /I Do"


def claiming(kind, width, height, **options):
    """A small picture whose header gives another size. To decode it is to find it damaged."""
    content = saved(SMALL, kind, **options)
    if kind == "PNG":
        header = b"IHDR" + struct.pack(">II", width, height) + content[24:29]
        return content[:12] + header + struct.pack(">I", zlib.crc32(header)) + content[33:]
    if kind == "TIFF":
        return retagged(content, {256: width, 257: height, 278: options.get("rows", height)})
    if kind == "WEBP" and b"VP8X" in content:
        sides = b"".join((side - 1).to_bytes(3, "little") for side in (width, height))
        return content[:24] + sides + content[30:]
    if kind == "WEBP" and b"VP8L" in content:
        return content[:21] + struct.pack("<I", width - 1 | height - 1 << 14) + content[25:]
    layout = {"WEBP": "<HH", "GIF": "<HH", "BMP": "<II", "AVIF": ">II", "JPEG2000": ">II"}
    if kind == "JPEG":
        return content.replace(struct.pack(">HH", 18, 24), struct.pack(">HH", height, width), 1)
    if kind == "JPEG2000":
        content = content.replace(struct.pack(">II", 18, 24), struct.pack(">II", height, width))
    return content.replace(*(struct.pack(layout[kind], *s) for s in ((24, 18), (width, height))))


def retagged(tiff, values):
    content, (start,) = bytearray(tiff), struct.unpack_from("<I", tiff, 4)
    for place in range(start + 2, start + 2 + 12 * tiff[start], 12):
        if (tag := int.from_bytes(tiff[place : place + 2], "little")) in values:
            struct.pack_into("<HII", content, place + 2, 4, 1, values[tag])
    return bytes(content)


def tiff_of(*frames):
    """From (image, NewSubfileType) pairs."""
    from PIL.TiffImagePlugin import AppendingTiffWriter

    with AppendingTiffWriter(buffer := io.BytesIO()) as writer:
        for image, kind in frames:
            image.save(writer, "TIFF", tiffinfo={254: kind})
            writer.newFrame()
    return buffer.getvalue()


def stream(entries, content=b""):
    return b"<< %s /Length %d >>\nstream\n%s\nendstream" % (entries, len(content), content)


def pdf_image(width, height, more=b"/Filter /FlateDecode", content=b"x"):
    """A side is a number, or the text of a reference."""
    entries = f"/Subtype /Image /Width {width} /Height {height} /BitsPerComponent 8 ".encode()
    return stream(entries + b"/ColorSpace /DeviceRGB " + more, content)


def pdf_form(content, images=b"/I 6 0 R", box=b"0 0 200 200"):
    return stream(
        b"/Subtype /Form /BBox [%s] /Resources << /XObject << %s >> >>" % (box, images), content
    )


def pdf(*objects, content=b"", images=b"/I 5 0 R", page=b"", catalog=b"", box=b"0 0 200 200"):
    """One page. The objects are numbered from 5."""
    objects = (
        b"<< /Type /Catalog /Pages 2 0 R %s >>" % catalog,
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [%s] /Contents 4 0 R %s "
        b"/Resources << /XObject << %s >> >> >>" % (box, page, images),
        stream(b"", content),
        *objects,
    )
    body, table = b"%PDF-1.7\n", b"xref\n0 %d\n0000000000 65535 f \n" % (len(objects) + 1)
    for number, each in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(body)
        body += b"%d 0 obj\n%s\nendobj\n" % (number, each)
    trailer = b"trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF"
    return body + table + trailer % (len(objects) + 1, len(body))


def photo_page(count, side):
    """A PDF with a row of black photos, which fill it from side to side."""
    photo = saved(Image.new("RGB", (side, side)), "JPEG")
    return pdf(
        *[pdf_image(side, side, b"/Filter /DCTDecode", photo)] * count,
        content=b" ".join(b"q 20 0 0 20 %d 0 cm /I%d Do Q" % (20 * n, n) for n in range(count)),
        images=b" ".join(b"/I%d %d 0 R" % (n, n + 5) for n in range(count)),
        box=b"0 0 %d 20" % (20 * count),
    )
