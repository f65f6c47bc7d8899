from django.urls import path, re_path

from ..protocols.api import entry
from ..views import serving

urlpatterns = [
    path("tokens/", serving.own_tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", serving.revoke_token, name="token_revoke"),
    path("settings/serving/", serving.serving_settings, name="serving_settings"),
    re_path(r"^api/v1/?(?:/docs/?)?$", entry.documentation, name="api_docs"),
    re_path(r"^api/(?P<path>[\s\S]*)$", entry.dispatch, name="api"),
]
