"""The whcl files under one configuration."""

from fourfold_dialects.core.dialect import Host, Project
from fourfold_dialects.cwal.project import CwalProject
from fourfold_dialects.whcl.document import WhclDocument


def create(host: Host) -> Project:
    return CwalProject(host, WhclDocument)
