"""The shell installs each module's blueprint, and so the API's."""

from jualog.api.routes import blueprint

__all__ = ["blueprint"]
