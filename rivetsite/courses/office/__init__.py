"""What changes as a term goes on: who studies where, who teaches whom, and the start of the next year."""
