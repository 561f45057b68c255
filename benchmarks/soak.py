"""Edits and requests through the real server, to see that its memory stays flat. Linux only.

python -m benchmarks.soak [MESSAGES]
"""

import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import mean

from benchmarks.client import Client
from benchmarks.programs import LANGUAGES, program

FOURFOLD = str(Path(sys.executable).with_name("fourfold"))
DIALECTS = ("s2", "whcl", "smile", "skripty")
LINES = 500
SAMPLES = 40
ROUNDS_IN_A_BUFFER = 100
ALLOWED_GROWTH = 0.05
TYPED = ("q", "q", "q", " ", "\n", "{", "}", '"', "(", "😀")
AT_A_POSITION = (
    "hover",
    "definition",
    "completion",
    "signatureHelp",
    "documentHighlight",
    "prepareCallHierarchy",
)
OF_THE_FILE = ("foldingRange", "documentSymbol", "documentLink", "semanticTokens/full")


def resident_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


class Typist:
    """Keeps a buffer of each dialect open. Each edit is undone, and most bring a name never seen before."""

    def __init__(self, client: Client) -> None:
        self.client = client
        self.chance = random.Random(9)
        self.sent = 0
        self.uris: dict[str, str] = {}

    def work_in(self, dialect: str) -> None:
        """Opens a new buffer in place of the dialect's last one, and types in it."""
        client, text = self.client, program(dialect, LINES)
        if dialect in self.uris:
            client.tell("textDocument/didClose", textDocument={"uri": self.uris[dialect]})
        client.open(f"buffer{self.sent}.{LANGUAGES[dialect].extension}", dialect, text)
        self.uris[dialect] = client.uri
        lines = text.split("\n")
        for _ in range(ROUNDS_IN_A_BUFFER // len(DIALECTS)):
            line = self.chance.randrange(len(lines))
            column = self.chance.randint(0, len(lines[line]))
            typed = self.chance.choice(TYPED).replace("q", f"q{self.sent}")
            end = (line + 1, 0) if typed == "\n" else (line, column + len(typed.encode("utf-16-le")) // 2)
            client.edit((line, column), (line, column), typed)
            self.ask(line, column)
            client.edit((line, column), end, "")
            self.ask(line, column)
            self.sent += 4

    def ask(self, line: int, column: int) -> None:
        document, position = {"uri": self.client.uri}, {"line": line, "character": column}
        kind = self.chance.random()
        if kind < 0.9:
            self.client.ask_at(f"textDocument/{self.chance.choice(AT_A_POSITION)}", line, column)
        elif kind < 0.99:
            self.client.ask(f"textDocument/{self.chance.choice(OF_THE_FILE)}", textDocument=document)
        else:
            with suppress(RuntimeError):  # A refusal.
                self.client.ask(
                    "textDocument/rename", textDocument=document, position=position, newName="other"
                )


def main(messages: int = 20_000) -> int:
    with tempfile.TemporaryDirectory() as folder:
        client, began = Client(FOURFOLD, Path(folder)), time.perf_counter()
        typist, samples = Typist(client), []
        for sample in range(1, SAMPLES + 1):
            while typist.sent < messages * sample / SAMPLES:
                typist.work_in(DIALECTS[typist.sent // ROUNDS_IN_A_BUFFER % len(DIALECTS)])
            samples.append(resident_megabytes(client.server.pid))
        client.close()
    quarters = [mean(samples[start : start + SAMPLES // 4]) for start in range(0, SAMPLES, SAMPLES // 4)]
    # The first quarter loads the dialects and fills the caches.
    growth = quarters[3] / quarters[1] - 1
    print(f"{typist.sent:,} edits and requests in {time.perf_counter() - began:.0f} s")
    means = ", ".join(f"{each:.1f}" for each in quarters)
    print(f"Resident memory by quarter: {means} MB; at most {max(samples):.1f}")
    print(f"Growth from the second quarter to the last: {growth:+.1%} (allowed: {ALLOWED_GROWTH:.0%})")
    return int(growth > ALLOWED_GROWTH)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
