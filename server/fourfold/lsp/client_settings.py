"""The client's own settings, which stand in its section `fourfold`."""

from typing import Any, NamedTuple

from fourfold.ide.presentation.inlay_hints import HintSettings
from fourfold.lsp.protocol.connection import get_path

SECTION = "fourfold"
MAX_TYPING_DELAY = 60_000  # milliseconds


class ClientSettings(NamedTuple):
    hints: HintSettings = HintSettings()
    checks_closed_files: bool = True
    typing_delay: float = 0  # seconds
    hover_links: bool = True

    def updated(self, sent: Any) -> "ClientSettings":
        """Takes the section, or an object that holds it. What it leaves out stays as it is."""
        section = get_path(sent, SECTION) or sent

        def flag(present: bool, *keys: str) -> bool:
            values = get_path(section, *keys), get_path(section, ".".join(keys))
            return next((value for value in values if isinstance(value, bool)), present)

        delay, milliseconds = self.typing_delay, get_path(section, "typingDelay")
        if type(milliseconds) in (int, float) and milliseconds >= 0:
            delay = min(milliseconds, MAX_TYPING_DELAY) / 1000
        return ClientSettings(
            hints=HintSettings(
                flag(self.hints.caller_names, "inlayHints", "callerNames"),
                flag(self.hints.parameter_names, "inlayHints", "parameterNames"),
            ),
            checks_closed_files=flag(self.checks_closed_files, "checkClosedFiles"),
            typing_delay=delay,
            hover_links=flag(self.hover_links, "hoverLinks"),
        )
