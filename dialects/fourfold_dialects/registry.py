"""The dialects that Fourfold knows."""

from fourfold_dialects import s2, skripty, smile, whcl
from fourfold_dialects.core.dialect import Dialect

DIALECTS: dict[str, Dialect] = {
    dialect.name: dialect for dialect in (s2.DIALECT, whcl.DIALECT, skripty.DIALECT, smile.DIALECT)
}
