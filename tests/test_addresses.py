import socket
from types import SimpleNamespace

import psutil
import pytest

from devcore.addresses import Address, network_addresses


def interface(address, netmask="255.255.255.0", ptp=None, isup=True, family=socket.AF_INET):
    return SimpleNamespace(family=family, address=address, netmask=netmask, ptp=ptp, isup=isup)


@pytest.fixture
def machine(monkeypatch):
    def with_interfaces(interfaces):
        interfaces = {"lo": interface("127.0.0.1"), **interfaces}
        monkeypatch.setattr(psutil, "net_if_addrs", lambda: {n: [i] for n, i in interfaces.items()})
        monkeypatch.setattr(psutil, "net_if_stats", lambda: interfaces)

    return with_interfaces


@pytest.mark.parametrize(
    ("name", "other"),
    [
        ("tun0", interface("10.8.0.2")),
        ("office", interface("10.8.0.2", ptp="10.8.0.1")),
        ("Ethernet 3", interface("10.8.0.2", netmask="255.255.255.255")),
        ("OpenVPN Wintun", interface("10.8.0.2")),
        ("vEthernet (WSL)", interface("172.20.0.1")),
        ("docker0", interface("172.17.0.1")),
        ("eth0", interface("169.254.3.4")),
    ],
)
def test_the_rooms_network_comes_first_and_the_others_are_still_offered(machine, name, other):
    machine({name: other, "wlan0": interface("192.168.1.5")})
    assert network_addresses("0.0.0.0") == [("192.168.1.5", "wlan0"), (other.address, name)]


def test_without_a_network_there_is_no_address(machine):
    machine(
        {
            "eth0": interface("192.168.1.5", isup=False),
            "wlan0": interface("fe80::1", family=socket.AF_INET6),
        }
    )
    assert network_addresses() == []


def test_a_server_on_one_address_is_reached_there_alone(machine):
    machine({"wlan0": interface("192.168.1.5"), "eth0": interface("10.0.0.7")})
    assert network_addresses("10.0.0.7") == [Address("10.0.0.7")]
    assert [network_addresses(each) for each in ("127.0.0.1", "::1", "localhost")] == [[]] * 3
