"""Stored handouts: sharing, revisions, and the labs made of them."""
