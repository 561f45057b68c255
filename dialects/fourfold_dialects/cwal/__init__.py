"""What s2 and whcl share: the incremental driver, and name resolution along the call stack."""

from fourfold_dialects.core.dialect import HOSTS, SEARCH_PATHS, Setting

SETTINGS = (
    Setting("globals", "strings", "Names that the embedding program supplies."),
    HOSTS,
    SEARCH_PATHS,
)
