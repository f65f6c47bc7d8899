from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.urls import path
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from ..views import people
from ..views.signing_in.passwords import LogIn

urlpatterns = [
    path("login/", LogIn.as_view(), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("language/", login_not_required(require_POST(set_language)), name="set_language"),
    path("password/", people.password_change, name="password_change"),
    path("people/", people.people_list, name="people"),
    path("people/new/", people.person_form, name="person_new"),
    path("people/<int:pk>/", people.person_form, name="person_edit"),
    path("people/<int:pk>/password/", people.person_password, name="person_password"),
    path("people/<int:pk>/log-in/", people.person_log_in, name="person_log_in"),
    path("settings/", people.library_settings, name="library_settings"),
]
