"""What `manage.py benchmark` runs. Every figure is a ratio within one run, so machines can be compared."""
