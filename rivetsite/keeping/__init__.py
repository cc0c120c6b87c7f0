"""Backups, restoring and upgrades."""
