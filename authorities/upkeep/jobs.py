"""What the upkeep jobs share."""

from django.db import InterfaceError, OperationalError
from procrastinate import RetryStrategy

# A long job queues its own continuation after this long, so that other jobs get their turn and a worker can stop.
SLICE_SECONDS = 10
RETRY = RetryStrategy(wait=5, retry_exceptions=[InterfaceError, OperationalError])
