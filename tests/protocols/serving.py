"""Settings and tokens for tests of the served routes."""

from authorities.models.serving import Serving
from authorities.publishing import serving, tokens


def configure(**values):
    """Change the settings, as in `configure(public=True, withheld="667 9XX")`."""
    row = Serving.current()
    vars(row).update(values)
    serving.save_settings(None, row)


def bearer(person, *, can_write=False):
    """The headers that carry a new token of this person's."""
    return {"Authorization": f"Bearer {tokens.create(person, 'Test', can_write=can_write)}"}
