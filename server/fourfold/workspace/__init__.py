"""Files, settings and imports around the dialects: the one path to findings, for `check` and the server."""

from fourfold.workspace.configuration import Options
from fourfold.workspace.settings import CONFIG_NAME, Settings
from fourfold.workspace.workspace import Workspace

__all__ = ["CONFIG_NAME", "Options", "Settings", "Workspace"]
