"""What an attempt shows and prints, written down once, so that no later code or handout can change it."""
