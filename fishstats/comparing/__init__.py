"""The same quantity across lakes and years, and against printed figures."""
