"""Readings in, findings out: pure functions that follow the guide (IEA-PVPS T9-16:2015)."""
