"""The one kind of error whose text is meant for the user."""


class JualogError(Exception):
    """Bad input or a missing part. The message names the cause and, where it can, the remedy."""
