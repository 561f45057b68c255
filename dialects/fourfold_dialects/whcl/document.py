"""A whcl file as the workspace sees it."""

from functools import cached_property
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.whcl.checks.report import diagnostics
from fourfold_dialects.whcl.semantics.model import WhclModel

if TYPE_CHECKING:
    from fourfold_dialects.cwal.ide.features import Features


class WhclDocument(CwalDocument):
    model_type = WhclModel

    @cached_property
    def _ide(self) -> "Features":
        from fourfold_dialects.whcl.ide.features import WhclFeatures

        return WhclFeatures(self.model)

    def diagnostics(self) -> list[Diagnostic]:
        return diagnostics(self.model)
