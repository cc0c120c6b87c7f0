from django.dispatch import Signal

grade_changed = Signal()
"""Sent with `assignment` and `student` inside the transaction of every change, for each member of a team."""
