"""Readings and sites to and from CSV, XLSX and JSON."""
