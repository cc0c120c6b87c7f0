"""A formula, from its text to a tree whose names and dimensions are checked."""
