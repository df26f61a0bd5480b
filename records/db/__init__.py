"""The database: one module a table, each with the functions that read and write it."""
