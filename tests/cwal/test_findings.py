from tests.support.projects import analyse


def test_of_two_declarations_that_end_together_the_outer_is_the_later():
    text = "if {true} { decl i decl i 5 }\necho $i\n"
    # The solver's sets are ordered by address, so the documents are kept alive to vary it.
    for document in [analyse("whcl", text) for _ in range(20)]:
        (finding,) = (each for each in document.diagnostics() if each.code == "unresolved-name")
        assert [note.place.start for note in finding.related] == [text.index("i decl")]
