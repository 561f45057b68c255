"""The rules that the workspace checks itself, whatever the dialect."""

from fourfold.workspace import host_programs
from fourfold.workspace.checks.characters import CONFUSABLE_CHARACTER, LONE_CARRIAGE_RETURN
from fourfold.workspace.checks.suppression import UNUSED_SUPPRESSION
from fourfold.workspace.config.setting_rules import INVALID_SETTING, MISSING_SEARCH_PATH
from fourfold.workspace.files.encodings import WRONG_ENCODING
from fourfold.workspace.files.io import UNREADABLE_FILE
from fourfold.workspace.internal_error import INTERNAL_ERROR

RULES = (
    CONFUSABLE_CHARACTER,
    INTERNAL_ERROR,
    INVALID_SETTING,
    LONE_CARRIAGE_RETURN,
    MISSING_SEARCH_PATH,
    UNREADABLE_FILE,
    UNUSED_SUPPRESSION,
    WRONG_ENCODING,
    *host_programs.RULES,
)
