"""The address in the QR code, and the teacher's choice of it."""

from urllib.parse import urlsplit

import streamlit as st

from devcore.addresses import Address, app_url, is_local, network_addresses
from ui.visit.visitor import Visitor
from ui.widgets.basics import bound

_CHOSEN = "class-address"


def join_address(visitor: Visitor) -> str:
    """The page as phones reach it: as the teacher's browser did, unless that was on localhost."""
    here = urlsplit(_page_url())
    if offered := _offered():
        return app_url(_chosen(visitor, offered), st.get_option("server.port"), here.path)
    return f"{here.scheme}://{here.netloc}{here.path}"


def choose_address(visitor: Visitor) -> None:
    if len(offered := _offered()) > 1:
        interfaces = dict(offered)
        with st.popover("Phones cannot connect?", type="tertiary"):
            st.selectbox(
                "This computer is on several networks. Choose the one that the phones are on.",
                list(interfaces),
                format_func=lambda host: f"{host} ({interfaces[host]})",
                **bound(
                    _CHOSEN, _chosen(visitor, offered), lambda host: visitor.remember(_CHOSEN, host)
                ),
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
