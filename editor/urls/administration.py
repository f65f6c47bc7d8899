from django.urls import path

from ..views import administration, audit

urlpatterns = [
    path("settings/audit/", audit.audit_log, name="audit_log"),
    path("settings/backups/", administration.backup_settings, name="backup_settings"),
    path("settings/backups/now/", administration.back_up_now, name="back_up_now"),
    path("settings/dismiss/", administration.dismiss, name="dismiss"),
]
