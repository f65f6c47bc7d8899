from django.urls import path

from ..views.upkeep import bulk, following, merging, quality

urlpatterns = [
    path("records/<int:pk>/follow/", following.follow, name="record_follow"),
    path("records/<int:pk>/merge/", merging.find_duplicate, name="record_merge"),
    path("records/<int:pk>/merge/<int:duplicate_pk>/", merging.merge, name="record_merge_with"),
    path("quality/", quality.overview, name="quality"),
    path("quality/refresh/", quality.refresh, name="quality_refresh"),
    path("quality/conflicts/", quality.heading_conflicts, name="quality_conflicts"),
    path("quality/terms/", quality.uncontrolled_terms, name="quality_terms"),
    path("quality/fix/<str:rule>/", bulk.fix, name="quality_fix"),
    path("quality/replace/", bulk.replace, name="quality_replace"),
    path("quality/changes/", bulk.bulk_changes, name="bulk_changes"),
    path("quality/changes/<int:pk>/", bulk.bulk_change, name="bulk_change"),
    path("quality/changes/<int:pk>/stop/", bulk.act, {"action": "stop"}, name="bulk_change_stop"),
    path("quality/changes/<int:pk>/resume/", bulk.act, {"action": "resume"}, name="bulk_change_resume"),
    path("quality/changes/<int:pk>/undo/", bulk.act, {"action": "undo"}, name="bulk_change_undo"),
]
