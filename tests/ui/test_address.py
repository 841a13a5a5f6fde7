from types import SimpleNamespace

import pytest

from devcore import addresses
from devcore.addresses import Address
from ui.visit.visitor import Visitor
from ui.widgets import address
from ui.widgets.address import has_choice_of_address, phone_url, serves_network


@pytest.fixture
def open_page(monkeypatch):
    networks = [Address("192.168.1.5", "wlan0"), Address("10.8.0.2", "tun0")]
    monkeypatch.setattr(addresses, "_interface_addresses", lambda: networks)

    def at(url, listening_on="0.0.0.0"):
        options = {"server.address": listening_on, "server.port": 8501}
        streamlit = SimpleNamespace(context=SimpleNamespace(url=url), get_option=options.get)
        monkeypatch.setattr(address, "st", streamlit)
        return networks

    return at


def test_phones_get_the_chosen_network_while_it_is_there_and_the_base_path(open_page):
    networks, visitor = open_page("http://localhost:8501/lab/class"), Visitor()
    assert serves_network()
    assert has_choice_of_address()
    assert phone_url(visitor) == "http://192.168.1.5:8501/lab/class"
    visitor.remember("phone-address", "10.8.0.2")
    assert phone_url(visitor, "lab") == "http://10.8.0.2:8501/lab"
    networks.pop()
    assert phone_url(visitor, "") == "http://192.168.1.5:8501"


@pytest.mark.parametrize(
    ("url", "listening_on"),
    [("https://lab.example.org/class", "0.0.0.0"), ("http://localhost:8501/class", "127.0.0.1")],
)
def test_elsewhere_or_on_loopback_the_browsers_own_address_stands(open_page, url, listening_on):
    open_page(url, listening_on)
    assert phone_url(Visitor()) == url
    assert not has_choice_of_address()
