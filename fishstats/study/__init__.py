"""A Survey made ready: split by lake and year, with its decisions, and each sample prepared once as plain arrays."""
