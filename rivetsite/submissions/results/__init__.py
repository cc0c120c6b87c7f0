"""A group's results side by side."""
