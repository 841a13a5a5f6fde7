import asyncio
import gzip

import pytest
from starlette.responses import HTMLResponse, Response

from ui import static_files
from ui.static_files import CompressOnce

SCRIPT = b"console.log(1);" * 200


class Files:
    def __init__(self):
        self.reads = 0

    async def __call__(self, scope, receive, send):
        self.reads += 1
        await asyncio.sleep(0)
        is_missing = "missing" in scope["path"]
        response = HTMLResponse("page") if is_missing else Response(SCRIPT, 200, None, "text/js")
        await response(scope, receive, send)


def get(server, paths, encoding=b"gzip, deflate"):
    async def one(path):
        sent = asyncio.Queue()
        headers = [(b"accept-encoding", encoding)]
        scope = {"type": "http", "method": "GET", "path": path, "headers": headers}
        await server(scope, None, sent.put)
        return dict(sent.get_nowait()["headers"]), sent.get_nowait()["body"]

    async def together():
        return await asyncio.gather(*map(one, paths))

    return asyncio.run(together())


def test_a_room_that_asks_at_once_shares_one_compression():
    files = Files()
    for headers, body in get(CompressOnce(files), ["/lab/static/js/a.js"] * 100):
        assert gzip.decompress(body) == SCRIPT
        assert headers[b"content-encoding"] == b"gzip"
        assert int(headers[b"content-length"]) == len(body) < len(SCRIPT) / 10
    assert files.reads == 1


@pytest.mark.parametrize(
    ("path", "encoding", "plain"),
    [
        ("/static/js/a.js", b"identity", SCRIPT),
        ("/media/a-download.js", b"gzip", SCRIPT),
        ("/static/js/missing.js", b"gzip", b"page"),
    ],
)
def test_all_else_passes_through(path, encoding, plain):
    [(headers, body)] = get(CompressOnce(Files()), [path], encoding)
    assert body == plain
    assert b"content-encoding" not in headers


def test_its_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(static_files, "_MOST_BYTES", 10)
    server = CompressOnce(Files())
    assert get(server, ["/static/a.js"])[0][1] != SCRIPT
    assert get(server, ["/static/./a.js"])[0][1] == SCRIPT
