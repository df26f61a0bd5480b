"""Everything printed: sheet geometry, pages and charts."""
