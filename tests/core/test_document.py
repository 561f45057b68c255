import pytest

from fourfold_dialects.core.document import Document
from fourfold_dialects.registry import DIALECTS
from tests.support.facts import facts
from tests.support.projects import analyse


@pytest.mark.parametrize("dialect", DIALECTS)
def test_the_fresh_parse_property_compares_every_fact(dialect):
    methods = {name for name, value in vars(Document).items() if callable(value) and name[0] != "_"}
    assert methods - facts(analyse(dialect, "")).keys() == {"prepare_for_edits"}  # it tells nothing
