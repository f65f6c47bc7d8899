from . import accounts, editing, exports, finding, imports, records, reference, review, system, upkeep

urlpatterns = [
    pattern
    for area in (system, accounts, finding, records, editing, review, imports, exports, upkeep, reference)
    for pattern in area.urlpatterns
]

handler400 = "editor.views.errors.bad_request"
handler403 = "editor.views.errors.forbidden"
handler404 = "editor.views.errors.not_found"
handler500 = "editor.views.errors.server_error"
