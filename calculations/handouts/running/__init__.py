"""Follows a plan with one set of values, and writes the worksheet."""
