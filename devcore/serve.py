"""Starting the web app, on this machine alone or for a room."""

import errno
import ipaddress
import os
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from contextlib import suppress
from pathlib import Path

import segno

from devcore.classroom.database import DATA_DIR
from devcore.errors import DevcoreError
from devcore.paths import APP_ROOT

JOIN_URL = "DEVCORE_JOIN_URL"  # tells the app which address to show as a QR code


def serve(host: str, port: int, data_dir: Path | None = None) -> int:
    """Run Streamlit until it is stopped, and return its exit status."""
    address = _free_address(host, port)
    local_url = _url("localhost" if address.is_unspecified else str(address), port)
    environment = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2", **os.environ}
    if data_dir:
        environment[DATA_DIR] = str(data_dir)
    print(f"Numeral Lab is at {local_url} (Ctrl+C stops it)", flush=True)
    if not address.is_loopback:
        join_url = _url(_network_address() if address.is_unspecified else str(address), port)
        environment[JOIN_URL] = join_url
        print(f"Phones on this network can open {join_url}", flush=True)
        segno.make_qr(join_url).terminal(compact=True)
        sys.stdout.flush()

    options = {"server.address": address, "server.port": port, "server.headless": "true"}
    options |= {"server.fileWatcherType": "none", "logger.hideWelcomeMessage": "true"}
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [sys.executable, "-m", "ui.launch", "run", "app.py", *flags]
    with subprocess.Popen(command, cwd=APP_ROOT, env=environment) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        try:
            if sys.stdout.isatty():
                _open_when_ready(
                    server, local_url, "localhost" if address.is_unspecified else host, port
                )
            return server.wait()
        except KeyboardInterrupt:
            server.terminate()
            return 0


def _free_address(host: str, port: int) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    try:
        family, kind, _, _, place = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        with socket.socket(family, kind) as probe:
            if os.name == "posix":  # a port that was just closed is free
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind(place)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise DevcoreError(
                f"Port {port} is already in use. Choose another with --port."
            ) from error
        raise DevcoreError(
            f"Cannot listen on {host}, port {port}: {getattr(error, 'strerror', error)}."
        ) from error
    return ipaddress.ip_address(place[0])


def _network_address() -> str:
    """The address of the interface that leads to the local network."""
    with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(
            ("192.0.2.1", 9)
        )  # picks a route and sends nothing; the address is unassigned
        return str(probe.getsockname()[0])
    with suppress(OSError):
        if not (address := socket.gethostbyname(socket.gethostname())).startswith("127."):
            return address
    return socket.gethostname()


def _url(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _open_when_ready(server: subprocess.Popen[bytes], url: str, host: str, port: int) -> None:
    while server.poll() is None:
        with suppress(OSError), socket.create_connection((host, port), timeout=1):
            webbrowser.open(url)
            return
        time.sleep(0.1)
