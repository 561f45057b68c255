"""The entry point that the workspace calls."""

from fourfold_dialects.core.dialect import Host, Project
from fourfold_dialects.cwal.project import CwalProject
from fourfold_dialects.s2.document import S2Document


def create(host: Host) -> Project:
    return CwalProject(host, S2Document)
