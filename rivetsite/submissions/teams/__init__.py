"""Teams: forming them, and the draft that their members type together."""
