"""The forms of teachers and admins. Each offers only what its user may reach."""
