"""Parts of a group that have their own dates for a lab."""
