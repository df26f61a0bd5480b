"""Findings in plain words."""

from messaging.advice.day import day_advice, explain, weekly_note
from messaging.advice.titles import title

__all__ = ["day_advice", "explain", "title", "weekly_note"]
