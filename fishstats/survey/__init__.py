"""Survey data: the table definitions, reading and saving."""
