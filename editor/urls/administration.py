from django.urls import path

from ..views import audit

urlpatterns = [
    path("settings/audit/", audit.audit_log, name="audit_log"),
]
