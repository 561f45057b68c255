"""An s2 file as the workspace sees it."""

from functools import cached_property
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.cwal.document import CwalDocument
from fourfold_dialects.s2.checks.report import diagnostics
from fourfold_dialects.s2.semantics.model import S2Model

if TYPE_CHECKING:
    from fourfold_dialects.cwal.ide.features import Features


class S2Document(CwalDocument):
    model_type = S2Model

    @cached_property
    def _ide(self) -> "Features":
        from fourfold_dialects.s2.ide.features import S2Features

        return S2Features(self.model)

    def diagnostics(self) -> list[Diagnostic]:
        return diagnostics(self.model)
