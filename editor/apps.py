from django.apps import AppConfig
from django.core import checks

from .installation import proxy


class EditorConfig(AppConfig):
    name = "editor"

    def ready(self) -> None:
        from . import log_ins

        checks.register(proxy.check, checks.Tags.security, deploy=True)
        log_ins.connect()
