from . import accounts, editing, exports, finding, imports, reference, review, system, upkeep

urlpatterns = [
    pattern
    for area in (system, accounts, finding, editing, review, imports, exports, upkeep, reference)
    for pattern in area.urlpatterns
]
