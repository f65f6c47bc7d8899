from tests.stand_in import stand_in  # noqa: F401
