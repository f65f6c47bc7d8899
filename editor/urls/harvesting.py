from django.urls import re_path

from ..protocols import oai
from ..protocols.guard import PATH_TOKEN
from ..protocols.sru import views as sru

# With or without the final slash, since clients do not follow a redirect of a POST.
urlpatterns = [
    re_path(rf"^oai(?:/{PATH_TOKEN})?/?$", oai.endpoint, name="oai"),
    re_path(rf"^sru(?:/{PATH_TOKEN})?/?$", sru.endpoint, name="sru"),
]
