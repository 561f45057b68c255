"""The entry point: picks the subcommand, and turns its failures into exit codes."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from fourfold.cli.console import CANNOT_RUN, CommandError, open_closed_streams, tell
from fourfold.cli.plain_check import plain_check


def main(arguments: Sequence[str] | None = None) -> int:
    # Start-up and analysis make many objects and little garbage, so the collector would only cost time.
    gc.disable()
    if arguments is None:
        _restart_in_utf8_mode()
    open_closed_streams()
    words = sys.argv[1:] if arguments is None else arguments
    try:
        if (options := plain_check(words)) is None:
            from fourfold.cli.arguments import parse_arguments

            options = parse_arguments(words)
        status: int = import_module(f"fourfold.cli.commands.{options.command}").run(options)
        return status
    except CommandError as error:
        tell(f"fourfold: {error}")
        return CANNOT_RUN
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has left
        return 141
    except MemoryError:
        tell("fourfold: There is not enough memory. Check fewer files at once, or try `--jobs 1`.")
        return CANNOT_RUN
    except Exception:
        import traceback

        traceback.print_exc()
        tell("fourfold: This is a bug in Fourfold; please report it.")
        return CANNOT_RUN
    finally:
        gc.freeze()  # spares the collection at exit


def _restart_in_utf8_mode() -> None:
    """Python reads file names in the locale's encoding, but scripts and editors write them in UTF-8.

    The mode can be set only when Python starts. A program that calls `main` is never started again.
    """
    if sys.getfilesystemencoding() == "utf-8" or not sys.executable:
        return
    is_our_program = os.path.basename(sys.argv[0].removesuffix(f"{os.sep}__main__.py")) == "fourfold"
    if is_our_program and "utf8" not in sys._xoptions:
        # `fsencode` inside `execv` gives each argument its original bytes back.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
