from django.urls import path

from ..views import records

urlpatterns = [path("records/<int:pk>/", records.record_detail, name="record_detail")]
