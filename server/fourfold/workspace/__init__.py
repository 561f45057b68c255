"""Files, settings and imports around the dialects: the one path to findings, for `check` and the server."""

from fourfold.workspace.config.resolver import Options
from fourfold.workspace.config.settings import CONFIG_NAME, Settings
from fourfold.workspace.workspace import Workspace

__all__ = ["CONFIG_NAME", "Options", "Settings", "Workspace"]
