"""Sites, people, readings and their history. The database is in `records.db`; the rest is plain types."""
