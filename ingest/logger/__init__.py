"""A data logger's file: reading it in bulk, and filling a site's daily readings from it."""
