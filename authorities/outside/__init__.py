"""The one HTTP client for outside services. It is in the core because the look-up of terms asks id.loc.gov."""

from .client import Question, ask, ask_all
from .service import Absent, Service, Trouble, Unavailable

__all__ = ["Absent", "Question", "Service", "Trouble", "Unavailable", "ask", "ask_all"]
