"""Looking after an installation: backups, moving its database, and finding what is wrong."""
