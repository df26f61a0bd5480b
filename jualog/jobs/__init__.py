"""Background jobs. Mark a function in any module here with `@job()`, and it is found and run."""
