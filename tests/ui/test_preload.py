import subprocess
import sys

import pytest

from devcore.paths import APP_ROOT

# The registry of methods is slowed, so that every visitor arrives while it is being imported.
VISITORS = """
import ast, sys, time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

def pause(event, arguments):
    if event == "import" and arguments[0] == "devcore.methods":
        time.sleep(2)

def arrive(script):
    tree = ast.parse(script.read_text(encoding="utf-8"))
    tree.body = [each for each in tree.body if isinstance(each, ast.Import | ast.ImportFrom)]
    exec(compile(tree, script, "exec"), {})

sys.modules["streamlit_drawable_canvas"] = Mock()  # it needs a running server
sys.addaudithook(pause)
scripts = [Path("app.py"), *Path("pages").glob("*.py")]
with ThreadPoolExecutor(len(scripts)) as threads:
    print(len(list(threads.map(arrive, scripts))))
"""


@pytest.mark.slow
def test_visitors_may_reach_every_page_of_a_fresh_server_at_once():
    ended = subprocess.run(
        [sys.executable, "-c", VISITORS], cwd=APP_ROOT, capture_output=True, text=True
    )
    assert ended.stdout == "7\n", ended.stderr
