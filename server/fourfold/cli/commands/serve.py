"""`fourfold serve`."""

import gc
from argparse import Namespace


def run(options: Namespace) -> int:
    from fourfold.lsp.server import serve

    gc.enable()
    return serve(options.tcp)
