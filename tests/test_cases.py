from pathlib import Path

import pytest

from tests.support.markers import check_case

CASES = sorted(path for path in (Path(__file__).parent / "cases").glob("*/*") if path.is_file())


@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_case(path):
    check_case(path, path.parent.name)
