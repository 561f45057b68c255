"""The names that no script declares: builtins, and what the embedding program supplies."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from fourfold_dialects.core.dialect import Host

if TYPE_CHECKING:
    from fourfold_dialects.core.hosted import HostName


class ExternalNames:
    def __init__(self, host: Host, builtins: Collection[str]) -> None:
        self.host = host
        self.builtins = builtins
        self.configured: list[str] = list(host.settings.get("globals", ()))
        self.variables: dict[str, HostName] = {}
        self.members: dict[str, list[HostName]] = {}
        for installed in host.host_names():
            if installed.owner is None:
                self.variables.setdefault(installed.name, installed)
            else:
                self.members.setdefault(installed.name, []).append(installed)
        self.names = frozenset((*builtins, *self.configured, *self.variables))

    def __contains__(self, name: object) -> bool:
        return name in self.names
