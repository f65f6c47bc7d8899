from django.urls import path

from ..views import activity, change, history, queue

urlpatterns = [
    path("review/", queue.review_queue, name="review_queue"),
    path("review/approve/", queue.approve_several, name="approve_several"),
    path("changes/", queue.my_changes, name="my_changes"),
    path("changes/<int:pk>/", change.change_detail, name="change_detail"),
    path("changes/<int:pk>/approve/", change.change_approve, name="change_approve"),
    path("changes/<int:pk>/return/", change.change_return, name="change_return"),
    path("changes/<int:pk>/settle/", change.change_settle, name="change_settle"),
    path("changes/<int:pk>/renew/", change.change_renew, name="change_renew"),
    path("changes/<int:pk>/comment/", change.change_comment, name="change_comment"),
    path("changes/<int:pk>/submit/", change.change_submit, name="change_submit"),
    path("changes/<int:pk>/withdraw/", change.change_withdraw, name="change_withdraw"),
    path("changes/<int:pk>/reopen/", change.change_reopen, name="change_reopen"),
    path("changes/<int:pk>/discard/", change.change_discard, name="change_discard"),
    path("records/<int:pk>/history/", history.record_history, name="record_history"),
    path("records/<int:pk>/compare/", history.record_compare, name="record_compare"),
    path("records/<int:pk>/restore/<int:number>/", history.record_restore, name="record_restore"),
    path("records/<int:pk>/delete/", history.record_delete, name="record_delete"),
    path("records/<int:pk>/undelete/", history.record_undelete, name="record_undelete"),
    path("activity/", activity.activity_page, name="activity"),
    path("statistics/", activity.statistics, name="statistics"),
]
