"""Running the product: its data directory, its database, its processes and its backups."""


class InstallationError(Exception):
    """Something that whoever runs the installation must put right. The message is one line, and says what."""
