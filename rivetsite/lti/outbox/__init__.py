"""Grades on their way to platforms, by Assignment and Grade Services."""
