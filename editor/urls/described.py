from django.urls import path

from ..views import described

urlpatterns = [
    path("editor/described/", described.find_description, name="editor_described"),
    path("editor/described/citation/", described.cite_description, name="editor_described_citation"),
]
