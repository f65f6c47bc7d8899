from authorities import backups, first_run
from authorities.models.backups import BackupSchedule
from tests.access.operating import Operation
from tests.access.walker import ADMINS

OPERATIONS = [
    Operation("backups.save_schedule", ADMINS, lambda user, _: backups.save_schedule(user, BackupSchedule.current())),
    Operation("backups.request_backup", ADMINS, lambda user, _: backups.request_backup(user)),
    Operation("first_run.close", ADMINS, lambda user, _: first_run.close(user)),
]
