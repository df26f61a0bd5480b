"""Reading a ruled logbook page that has none of our marks. See docs/logbooks.md.

The stages, in order: `perspective`, `ruling`, `grid`, `days`, `headings`, `values`. `reader` joins them.
"""
