from django.urls import re_path

from ..protocols import linked_data, reconciliation
from ..protocols.guard import PATH_TOKEN

_ID = r"(?P<pk>[0-9]{1,18})"
_SERVICE = rf"^reconcile(?:/{PATH_TOKEN})?"

urlpatterns = [
    re_path(rf"^id/{_ID}(?:\.(?P<ending>html|xml|ttl|jsonld))?/?$", linked_data.permanent_record, name="permanent"),
    re_path(r"^feed/?$", linked_data.change_feed, name="feed"),
    re_path(r"^feed/(?P<epoch>[0-9a-f]{32})/(?P<page>[1-9][0-9]{0,14})/?$", linked_data.change_feed, name="feed_page"),
    re_path(rf"{_SERVICE}/?$", reconciliation.service, name="reconcile"),
    re_path(rf"{_SERVICE}/suggest/(?P<what>entity|type|property)/?$", reconciliation.suggest, name="reconcile_suggest"),
    re_path(rf"{_SERVICE}/properties/?$", reconciliation.propose_properties, name="reconcile_properties"),
    re_path(rf"{_SERVICE}/preview/{_ID}/?$", reconciliation.preview, name="reconcile_preview"),
]
