import pytest

from tests.support import stored

HTMX = {"HX-Request": "true", "HX-Target": "results"}


@pytest.fixture
def get(client, cataloger):
    client.force_login(cataloger)
    return client.get


def test_an_empty_installation_says_what_to_do(client, admin, cataloger):
    client.force_login(admin)
    assert "Import a file" in client.get("/").text
    client.force_login(cataloger)
    assert "An admin can import" in client.get("/").text
    assert "An admin can import" in client.get("/browse/").text


def test_the_home_page_lists_what_changed_last(get):
    record = stored("100 1#$aSmith, John")
    assert f'href="/records/{record.pk}/"' in get("/").text


def test_typing_gets_the_results_alone_and_a_clean_address(get):
    stored("100 1#$aSmith, John")
    response = get("/search/?q=smith&kind=person&rule=&year=", headers=HTMX)
    assert response["HX-Replace-Url"] == "/search/?q=smith&kind=person"
    assert "HX-Request" in response["Vary"]
    assert "<html" not in response.text
    assert 'href="/export/?q=smith&amp;kind=person"' in response.text


def test_markup_in_a_heading_or_a_search_stays_text(get):
    stored("100 1#$a<script>x</script>", "400 1#$a<script>y", "373 ##$a<script>z", "500 1#$a<script>w")
    for path in ["/search/?q=<script>y", "/search/?q=<script>nothing", "/browse/?q=<script>", "/search/terms/group/"]:
        text = get(path).text
        assert "&lt;script&gt;" in text
        assert "<script>" not in text


@pytest.mark.parametrize("path", ["/search/", "/browse/", "/search/terms/group/"])
@pytest.mark.parametrize(
    "params",
    [
        "q=%00&group=%00a&rule=%00&thesaurus=%27",
        "q=a&page=x&after=1.2.3.%00",
        "q=a&page=99999",
        "before=4.1.9999999999.A",
    ],
)
def test_odd_parameters_get_a_page(get, path, params):
    stored("100 0#$aAnn")
    assert get(f"{path}?{params}").status_code == 200


def test_an_unreadable_parameter_is_explained(get):
    assert "It must be a year" in get("/search/?year=soon").text


def test_a_filter_from_a_link_shows_in_the_panel_even_if_it_is_not_a_usual_choice(get):
    text = get("/search/?kind=body&kind=meeting&thesaurus=rare&batch=77").text
    for option in ['"body,meeting" selected>Corporate body, Meeting', '"rare" selected', '"77" selected']:
        assert option in text


@pytest.mark.parametrize("path", ["/", "/search/?q=variant", "/browse/"])
def test_the_number_of_queries_does_not_grow_with_the_hits(get, path, django_assert_max_num_queries):
    def add(count):
        for _ in range(count):
            stored("100 0#$aAnn", "373 ##$aOxford", "400 0#$aVariant", "500 0#$aBob")

    add(1)
    get(path)
    with django_assert_max_num_queries(30) as few:
        get(path)
    queries = len(few)
    add(12)
    with django_assert_max_num_queries(queries + 2):
        get(path)
