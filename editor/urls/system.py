from django.urls import path

from ..views import system

urlpatterns = [
    path("healthz", system.health, name="health"),
    path("setup/<str:token>/", system.create_first_admin, name="first_admin"),
]
