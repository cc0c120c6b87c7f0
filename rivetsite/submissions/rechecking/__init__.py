"""A submitted report against what is known now: a corrected variant, or the median of a specimen's sizes."""
