"""The address in the QR codes, and the teacher's choice of it."""

from urllib.parse import urlsplit

import streamlit as st

from devcore.addresses import Address, app_url, is_local, network_addresses
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound

_CHOSEN = "phone-address"


def serves_network() -> bool:
    """Whether it was started with `devcore app --host`, and there is a network."""
    listening_on = st.get_option("server.address")
    return bool(listening_on and network_addresses(listening_on))


def phone_url(visitor: Visitor, path: str | None = None) -> str:
    """This page, or that path, as phones reach it: as this browser did, unless on localhost."""
    here = urlsplit(_page_url())
    path = here.path if path is None else path
    if offered := _offered():
        return app_url(_chosen(visitor, offered), st.get_option("server.port"), path)
    return f"{here.scheme}://{here.netloc}/{path.strip('/')}".rstrip("/")


def has_choice_of_address() -> bool:
    return len(_offered()) > 1


def choose_address(visitor: Visitor) -> None:
    def keep(host: str) -> None:
        visitor.remember(_CHOSEN, host)

    if len(offered := _offered()) > 1:
        interfaces = dict(offered)
        st.selectbox(
            "This computer is on several networks. Choose the phones’ one.",
            list(interfaces),
            format_func=lambda host: f"{host} ({interfaces[host]})",
            **bound(_CHOSEN, _chosen(visitor, offered), keep),
        )


def _page_url() -> str:
    return st.context.url or "http://localhost/class"


def _offered() -> list[Address]:
    """Listed afresh, since a teacher may join the room's network after starting the app."""
    if not is_local(urlsplit(_page_url()).hostname):
        return []
    return network_addresses(st.get_option("server.address"))


def _chosen(visitor: Visitor, offered: list[Address]) -> str:
    host = visitor.recall(_CHOSEN)
    return host if host and host in dict(offered) else offered[0].host
