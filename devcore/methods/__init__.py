"""The methods, in the order in which they are shown."""

from devcore.errors import DevcoreError
from devcore.methods.base import Method
from devcore.methods.cnn import Cnn
from devcore.methods.dct import Dct
from devcore.methods.grid import Grid
from devcore.methods.segments import BinarySegments, HalftoneSegments
from devcore.methods.shadow_chain import ShadowChain
from devcore.methods.terminals import Terminals

_REGISTRY: tuple[type[Method], ...] = (
    BinarySegments,
    HalftoneSegments,
    Grid,
    ShadowChain,
    Terminals,
    Dct,
    Cnn,
)
METHODS = {method.id: method for method in _REGISTRY}


def get_method(method_id: str) -> type[Method]:
    if method_id not in METHODS:
        raise DevcoreError(f"Expected one of {', '.join(METHODS)}; got method {method_id!r}.")
    return METHODS[method_id]
