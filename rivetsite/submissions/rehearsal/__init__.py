"""A teacher tries a lab as a student would, and leaves no trace."""
