"""Starting the web app, on this machine alone or for a room."""

import ctypes
import errno
import gc
import ipaddress
import os
import platform
import runpy
import signal
import socket
import sys
import threading
import webbrowser
from pathlib import Path

import segno

from devcore.addresses import app_url, network_addresses
from devcore.classroom.database import DATA_DIR
from devcore.errors import DevcoreError
from devcore.paths import APP_ROOT, OWN_MODELS

_M_ARENA_MAX = -8  # from malloc.h


def serve(host: str, port: int, data_dir: Path | None = None, models: Path | None = None) -> None:
    """Run the app until it is stopped. It is this one process, so a kill leaves nothing behind."""
    address = _free_address(host, port)
    if data_dir:
        os.environ[DATA_DIR] = str(data_dir)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small to share
    _limit_memory_arenas()
    if models:
        _check_models(models)
        os.environ[OWN_MODELS] = str(models)
    gc.disable()  # importing makes many objects and no garbage; the app turns it on again
    options = {"server.address": address, "server.port": port, "server.headless": "true"}
    options |= {"server.fileWatcherType": "none", "logger.hideWelcomeMessage": "true"}
    flags = [f"--{name}={value}" for name, value in options.items()]
    os.chdir(APP_ROOT)  # where Streamlit finds its settings
    sys.path.insert(0, str(APP_ROOT))
    sys.argv = ["streamlit", "run", "ui/launch.py", *flags]
    signal.signal(signal.SIGINT, lambda *_: sys.exit(0))  # Ctrl+C is the usual end, not a fault
    runpy.run_module("streamlit", run_name="__main__")


def _check_models(models: Path) -> None:
    """A fault is told to whoever starts the app, and not found by its first visitor."""
    from devcore.model import alphabets_in, load_model  # slow to import

    alphabets = alphabets_in(models)
    if not any(alphabet.is_own for alphabet in alphabets):
        raise DevcoreError(
            f"{models} holds no alphabet of your own. Make one with `devcore train --new-alphabet`."
        )
    for alphabet in alphabets:
        if alphabet.is_own:
            load_model(models, alphabet)
        else:
            print(f"Leaving out {alphabet.id}: the app reads it with the shipped model.")


def announce(host: str, port: int, base_path: str) -> None:
    """Say where the app is, once its port is open."""
    address = ipaddress.ip_address(host)
    local_url = app_url("localhost" if address.is_unspecified else host, port, base_path)
    print(f"Numeral Lab is at {local_url} (Ctrl+C stops it)")
    if addresses := network_addresses(host):
        join_url = app_url(addresses[0].host, port, base_path)
        print(f"Phones on this network can open {join_url}")
        segno.make_qr(join_url).terminal(compact=True)
        for other in addresses[1:]:
            print(f"Or, through {other.interface}: {app_url(other.host, port, base_path)}")
    elif not address.is_loopback:
        print("No network was found. Join one, and the Class page will show its address.")
    sys.stdout.flush()
    if sys.stdout.isatty():
        threading.Thread(target=webbrowser.open, args=[local_url], daemon=True).start()


def _limit_memory_arenas() -> None:
    """glibc would keep a heap for every few threads, and each visitor has a thread."""
    if platform.libc_ver()[0] == "glibc" and "MALLOC_ARENA_MAX" not in os.environ:
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def _free_address(host: str, port: int) -> str:
    try:
        family, kind, _, _, place = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        with socket.socket(family, kind) as probe:
            if os.name == "posix":  # a port that was just closed is free
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind(place)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise DevcoreError(
                f"Port {port} is already in use. If that is Numeral Lab, open it or stop it. You "
                "can choose another with --port, but browsers keep their work and the keys to "
                "their classes under the old one."
            ) from error
        raise DevcoreError(
            f"Cannot listen on {host}, port {port}: {getattr(error, 'strerror', error)}."
        ) from error
    return str(place[0])
