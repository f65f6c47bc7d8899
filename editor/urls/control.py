from django.urls import path

from ..views.control import headings, runs

urlpatterns = [
    path("control/", runs.run_list, name="control_runs"),
    path("control/<int:pk>/", runs.run_detail, name="control_run"),
    path("control/<int:pk>/progress/", runs.run_progress, name="control_progress"),
    path("control/<int:pk>/again/", runs.run_again, name="control_again"),
    path("control/<int:pk>/remove/", runs.run_remove, name="control_remove"),
    path("control/<int:pk>/records/", runs.run_records, name="control_records"),
    path("control/<int:pk>/authorities/", runs.run_authorities, name="control_authorities"),
    path("control/<int:pk>/report.csv", runs.run_report, name="control_report"),
    path("control/<int:pk>/decide/<int:number>/", headings.decide, name="control_decide"),
    path("control/<int:pk>/establish/<int:number>/", headings.establish, name="control_establish"),
    path("control/decisions/", headings.decision_list, name="control_decisions"),
    path("control/decisions/<int:pk>/forget/", headings.forget, name="control_forget"),
]
