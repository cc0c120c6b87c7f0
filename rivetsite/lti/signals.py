from django.dispatch import Signal

link_changed = Signal()
"""With `link`: a launch has shown a new activity, or another line item or scopes for it."""
learner_joined = Signal()
"""With `learner`: a student is new to a course, or back in it."""
