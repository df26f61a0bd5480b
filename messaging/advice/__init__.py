"""Findings in plain words."""

from messaging.advice.day import day_advice, explain, weekly_note
from messaging.advice.month import month_summary
from messaging.advice.titles import sentences, title

__all__ = ["day_advice", "explain", "month_summary", "sentences", "title", "weekly_note"]
