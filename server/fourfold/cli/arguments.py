"""The command line's grammar."""

import argparse
import os
import re
from collections.abc import Sequence
from itertools import takewhile
from types import SimpleNamespace

from fourfold import __version__

FORMATS = ("text", "concise", "json", "sarif", "github", "gitlab", "junit")


class _Formatter(argparse.HelpFormatter):
    def __init__(self, prog: str) -> None:
        # Left to find the width itself, argparse imports shutil on every run.
        try:
            columns = os.get_terminal_size().columns or 100
        except OSError:
            columns = 100
        super().__init__(prog, max_help_position=30, width=min(columns, 110) - 2)


def parse_arguments(arguments: Sequence[str]) -> SimpleNamespace:
    """Only the parser of the command that is named gets built."""
    if arguments and arguments[0] in _COMMANDS:
        summary, add_options = _COMMANDS[arguments[0]]
        # An abbreviation would stop working once a later flag shared its start.
        parser = argparse.ArgumentParser(
            f"fourfold {arguments[0]}",
            description=f"{summary.capitalize()}.",
            formatter_class=_Formatter,
            allow_abbrev=False,
        )
        add_options(parser)
        named = SimpleNamespace(command=arguments[0])
        # Flags may stand between paths, but that way of parsing mishandles `--`.
        parse = parser.parse_args if "--" in arguments else parser.parse_intermixed_args
        return parse(
            _with_dashed_files(parser, arguments[1:]) if arguments[0] != "serve" else arguments[1:], named
        )
    parser = argparse.ArgumentParser(
        "fourfold",
        description="A language server and linter for s2, whcl, Skripty and Smile.",
        epilog="`fourfold COMMAND --help` lists a command's options.",
        formatter_class=_Formatter,
        allow_abbrev=False,
    )
    parser.add_argument("-V", "--version", action="version", version=f"fourfold {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, (summary, _) in _COMMANDS.items():
        commands.add_parser(name, help=summary)
    parser.parse_args(arguments)
    parser.exit(2, parser.format_help())


def _with_dashed_files(parser: argparse.ArgumentParser, arguments: Sequence[str]) -> list[str]:
    """Writes `./` before a file whose name starts with `-`, so that it is not taken for a flag.

    A hook or a `*` passes such names as they are, and `-oa.s2` would write the report over a.s2.
    """
    words = list(arguments)
    for index, word in enumerate(takewhile(lambda word: word != "--", arguments)):
        if word.startswith("-") and word != "-" and os.path.lexists(word):
            if re.fullmatch(r"-\w|--[a-z-]+", word):
                # A stray file must not silently turn `--check` or `--diff` off.
                parser.error(f"`{word}` could be a flag or a file here. Rename the file.")
            words[index] = os.path.join(".", word)
    return words


def _check(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Exit codes: 0, no error or warning; 1, some; 2, could not run."
    _files(parser)
    add = parser.add_argument_group("rules").add_argument
    add("--select", action="append", metavar="CODES", help="report only these rules, parted by commas")
    add("--ignore", action="append", metavar="CODES", help="do not report these rules")
    add("--baseline", metavar="FILE", help="report only findings that this file does not list")
    add("--no-baseline", action="store_true", help="disregard the `baseline` setting")
    add("--write-baseline", action="store_true", help="record today's findings in the baseline")
    add = parser.add_argument_group("fixes").add_argument
    add("--fix", action="store_true", help="apply the fixes that cannot change working code")
    add("--diff", action="store_true", help="print those fixes as a patch, and change nothing")
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=FORMATS, default="text", metavar="FORMAT", help=f"one of: {', '.join(FORMATS)}")
    add("-o", "--output-file", metavar="FILE", help="write the report to a file")
    add("--statistics", action="store_true", help="print how often each rule is reported")
    add("--exit-zero", action="store_true", help="exit 0 despite findings")


def _format(parser: argparse.ArgumentParser) -> None:
    _files(parser)
    parser.add_argument(
        "--check", action="store_true", help="change nothing; exit 1 where a file would change"
    )
    parser.add_argument("--diff", action="store_true", help="as --check, and print the changes as a patch")


def _parse(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="FILE", help="scripts, or - for standard input")
    parser.add_argument("--format", choices=("text", "json"), default="text", help="json: one line a file")
    parser.add_argument("-v", "--verbose", action="store_true", help="print more about each node")
    _reading(parser)
    parser.set_defaults(force_exclude=False, no_gitignore=False, color="auto")


def _explain(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("code", nargs="?", metavar="CODE", help="a rule's code; without one, all are listed")


def _serve(parser: argparse.ArgumentParser) -> None:
    transport = parser.add_mutually_exclusive_group()
    transport.add_argument("--stdio", action="store_true", help="use standard input and output (the default)")
    transport.add_argument("--tcp", type=_port, metavar="PORT", help="listen on this port of 127.0.0.1")
    # Some clients add this by themselves. The same id comes in `initialize`.
    parser.add_argument("--clientProcessId", help=argparse.SUPPRESS)


def _files(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files and folders (default .), or - for standard input")
    _reading(parser)
    add("--force-exclude", action="store_true", help="skip a named file that a folder's walk would skip")
    add("--no-gitignore", action="store_true", help="also take the files that git ignores")
    add("-j", "--jobs", type=_jobs, metavar="N", help="use at most N processes (default: one a core)")
    add("--color", choices=("auto", "always", "never"), default="auto", help="auto: on a terminal")


def _reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdin-filename", metavar="FILE", help="the file that standard input stands for")
    parser.add_argument("--config", metavar="FILE", help="use this file in place of every fourfold.toml")


def _port(word: str) -> int:
    if not word.isdecimal() or int(word) > 65535:
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(word)


def _jobs(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise argparse.ArgumentTypeError("give a number from 1 up")
    return int(word)


_COMMANDS = {
    "check": ("report the problems in scripts", _check),
    "format": ("rewrite the indentation and trailing space of scripts", _format),
    "parse": ("print the tree of scripts", _parse),
    "explain": ("print a rule's page", _explain),
    "serve": ("run the language server", _serve),
}
