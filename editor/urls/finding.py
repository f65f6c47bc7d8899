from django.urls import path

from ..views import finding

urlpatterns = [
    path("", finding.search, name="home"),
    path("search/", finding.search, name="search"),
    path("search/terms/<slug:name>/", finding.terms_in_use, name="search_terms"),
    path("browse/", finding.browse, name="browse"),
]
