"""Texts, photos and tables become checked records, by one shared path."""
