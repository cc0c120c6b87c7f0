"""One set of changes that mends a failing joint, found and proved by solving it again."""
