"""The addresses at which phones may reach this machine, from its list of network interfaces.

The routing table is no guide: a VPN takes the default route, and a hotspot may offer none.
"""

import ipaddress
import re
import socket
from typing import NamedTuple

import psutil

# Interfaces that do not lead to the room: VPNs, containers and virtual machines.
_VIRTUAL = re.compile(
    r"^(u?tun|tap|wg|ppp|ipsec|gpd|cscotun|zt|docker|podman|br-|veth|virbr|lx[cd]br|vmnet|vbox)"
    r"|vpn|wireguard|tailscale|zerotier|nordlynx|anyconnect|warp|virtualbox|vmware",
    re.IGNORECASE,
)


class Address(NamedTuple):
    host: str
    interface: str = ""


def network_addresses(listening_on: str | None = None) -> list[Address]:
    """Where other devices may reach a server that listens on that address; the likeliest first.

    None stands for all addresses. The list is empty for loopback, and where there is no network.
    """
    if listening_on in (None, "", "0.0.0.0", "::"):
        return _interface_addresses()
    return [] if is_local(listening_on) else [Address(str(listening_on))]


def is_local(host: str | None) -> bool:
    """Whether the name or address means "this machine", and so is of no use to a phone."""
    try:
        address = ipaddress.ip_address(host or "")
    except ValueError:
        return host == "localhost"
    return address.is_loopback or address.is_unspecified


def app_url(host: str, port: int, base_path: str = "") -> str:
    """
    >>> app_url("192.168.1.5", 8501, "/lab/"), app_url("fd00::5", 80)
    ('http://192.168.1.5:8501/lab', 'http://[fd00::5]:80')
    """
    host = f"[{host}]" if ":" in host else host
    return f"http://{host}:{port}/{base_path.strip('/')}".rstrip("/")


def _interface_addresses() -> list[Address]:
    try:
        interfaces, states = psutil.net_if_addrs(), psutil.net_if_stats()
    except OSError:  # some sandboxes forbid the list
        return []
    ranked = []
    for name, entries in interfaces.items():
        if name in states and not states[name].isup:
            continue
        for entry in entries:
            if entry.family == socket.AF_INET and not is_local(entry.address):
                address = ipaddress.IPv4Address(entry.address)
                has_no_neighbours = bool(entry.ptp) or entry.netmask == "255.255.255.255"
                is_virtual = has_no_neighbours or bool(_VIRTUAL.search(name))
                rank = is_virtual, address.is_link_local, not address.is_private
                ranked.append((rank, Address(entry.address, name)))
    return [address for _, address in sorted(ranked, key=lambda each: each[0])]
