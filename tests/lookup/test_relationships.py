from authorities import definitions, lookup, rules
from authorities.lookup.relationships import _listed
from authorities.marc.headings import Kind
from tests.rules.helpers import record


def words(*asked):
    return [each.words for each in lookup.suggest_relationships(*asked)]


def test_relationships_suit_the_heading_and_are_found_by_any_word_or_by_uri():
    assert words("373", "person", "")[0] == "Employer:"
    assert words("373", "person", "exec") == ["Chief executive of:"]
    assert words("373", "person", "http://rdaregistry.info/Elements/a/P50253") == ["Graduate of:"]
    assert words("373", "body", "empl") == words("373", "nonsense", "") == words("373", "person", "\0zz") == []


def test_every_listed_relationship_belongs_to_its_field_and_passes_the_checks():
    for place, relationships in _listed().items():
        tag, kind = place.split()
        assert definitions.current().fields[tag].tolerates(frozenset([Kind(kind)])), place
        for each in relationships:
            found = rules.validate(record("100 1#$aSmith, John", f"{tag} ##$i{each.words}$aA$4{each.uri}"))
            assert [finding for finding in found if finding.code in ("i", "4")] == []
