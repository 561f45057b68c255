"""The entry point: picks the subcommand, and turns its failures into exit codes."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module

from fourfold.cli.console import CANNOT_RUN, CommandError, open_closed_streams, tell


def main(arguments: Sequence[str] | None = None) -> int:
    # Start-up and analysis make many objects and little garbage, so the collector would only cost time.
    gc.disable()
    open_closed_streams()
    from fourfold.cli.arguments import parse_arguments

    try:
        options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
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
