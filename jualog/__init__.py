"""Wiring: settings, web app, command line, background jobs and the demo."""
