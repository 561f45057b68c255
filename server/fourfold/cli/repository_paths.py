"""Paths as a code host wants them."""

import os
from collections.abc import Callable
from functools import cache

from fourfold.cli.console import shown_path
from fourfold.cli.targets import Targets
from fourfold.workspace.files.io import is_inside
from fourfold.workspace.files.repository import checkout_of

# A job's checkout may lack `.git`, but then one of these names its top.
_CHECKOUT_VARIABLES = ("GITHUB_WORKSPACE", "CI_PROJECT_DIR")


def from_the_top(targets: Targets) -> Callable[[str], str]:
    """Gives each file's path from the top of its repository, where a code host looks it up."""
    workspace, top_of = targets.workspace, cache(checkout_of)
    named = filter(None, map(os.environ.get, _CHECKOUT_VARIABLES))
    declared = [workspace.identify(os.path.abspath(top)) for top in named]

    @cache
    def shown(identity: str) -> str:
        for path in workspace.configuration.identities.names(identity):
            tops = [top for top in (top_of(os.path.dirname(path)), *declared) if top and is_inside(path, top)]
            if tops:
                return shown_path(path, max(tops, key=len))
        return targets.shown(identity)

    return shown
