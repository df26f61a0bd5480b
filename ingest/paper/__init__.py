"""Photographed sheets become checked records."""
