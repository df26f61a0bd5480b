"""The SMS language: from a text to records and a reply."""
