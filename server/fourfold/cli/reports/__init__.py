"""The formats of `check`'s report. Each is a module with a `render`, imported only when it is used."""

import os
from importlib import import_module
from types import SimpleNamespace
from typing import TextIO

from fourfold.cli.console import CommandError, emit, wants_color
from fourfold.cli.findings import Finding
from fourfold.cli.reports.report import Report
from fourfold.workspace.files.io import describe

FOR_CODE_HOSTS = ("github", "gitlab", "sarif")


def deliver(findings: list[Finding], files: int, arguments: SimpleNamespace, stream: TextIO) -> None:
    color = arguments.color == "always" if arguments.output_file else wants_color(arguments.color, stream)
    report = Report(findings, files, color)
    if arguments.statistics:
        from fourfold.cli.reports.statistics import render

        output = render(report, as_json=arguments.format == "json")
    else:
        output = import_module(f"{__name__}.{arguments.format}").render(report)
    data = output.encode("utf-8", "replace")
    if arguments.output_file:
        write_file(arguments.output_file, data)
    else:
        emit(data, stream)


def write_file(name: str, data: bytes) -> None:
    try:
        os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
        with open(name, "wb") as file:
            file.write(data)
    except OSError as error:
        raise CommandError(f"`{name}` cannot be written: {describe(error)}.") from None
