"""Turns the lines of a handout into its plan, or into errors by line."""
