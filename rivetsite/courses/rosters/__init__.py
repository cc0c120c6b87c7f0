"""From a table of names to students in groups."""
