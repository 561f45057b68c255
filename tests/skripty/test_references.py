import pytest

from fourfold.ide.navigation.host_references import host_references
from tests.skripty.java_hosts import Hosted, sources

JAVA = sources('for (String way : List.of("up", "down")) add("go " + way);')
FIRST, SECOND = 'say "a"\ngo up\ngo down\n', 'go up\nsay "b"\n'


@pytest.fixture(scope="module")
def documents():
    hosted = Hosted(JAVA)
    return [hosted.open(FIRST, "first.sk"), hosted.open(SECOND, "second.sk")]


def test_a_pattern_leads_to_its_uses_in_every_script(documents):
    [member] = documents[0].members(9, 9)
    found = [(name.place.path, name.role) for name in documents[0].member_references(member)]
    assert found == [("Host.java", "declaration"), ("first.sk", "read"), ("second.sk", "read")]
    assert documents[0].refuse_rename(member)


@pytest.mark.parametrize(
    ("file", "cursor", "uses"),
    [
        ("Say", "say {0}", [("first.sk", 0), ("second.sk", 6)]),
        ("Say", "Say {}", [("first.sk", 0), ("second.sk", 6)]),
        ("Host", '" + way', [("first.sk", 8), ("first.sk", 14), ("second.sk", 0)]),
        ("Host", "main", []),
    ],
)
def test_from_the_java(documents, file, cursor, uses):
    found = host_references(documents, f"{file}.java", JAVA[file].index(cursor), with_declarations=False)
    assert [place[:2] for place in found] == uses
