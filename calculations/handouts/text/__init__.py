"""A handout as text: its lines, its prose, and the symbols in that."""
