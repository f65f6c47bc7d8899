from django.urls import path

from ..views import exports

urlpatterns = [
    path("export/", exports.export_page, name="export"),
    path("export/file/", exports.export_file, name="export_file"),
    path("export/recent/", exports.recent_exports, name="export_recent"),
    path("records/<int:pk>/export/", exports.record_export, name="record_export"),
]
