"""`fourfold serve`."""

import gc
from types import SimpleNamespace


def run(options: SimpleNamespace) -> int:
    from fourfold.lsp.server import serve

    gc.enable()
    return serve(options.tcp)
