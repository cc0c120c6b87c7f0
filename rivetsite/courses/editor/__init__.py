"""The page on which a handout is written."""
