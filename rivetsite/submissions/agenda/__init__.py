"""What a student has to do, and by when."""
