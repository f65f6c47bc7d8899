from django.urls import path

from ..views import source_settings, sources

urlpatterns = [
    path("outside/", sources.outside_search, name="outside_search"),
    path("outside/hits/", sources.outside_hits, name="outside_hits"),
    path("outside/record/", sources.outside_record, name="outside_record"),
    path("outside/copy/", sources.outside_copy, name="outside_copy"),
    path("records/<int:pk>/source/", sources.record_compare_source, name="record_compare_source"),
    path("settings/sources/", source_settings.source_settings, name="source_settings"),
    path("settings/sources/sru/", source_settings.sru_target, name="sru_target_new"),
    path("settings/sources/sru/<int:pk>/", source_settings.sru_target, name="sru_target"),
]
