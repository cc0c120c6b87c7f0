"""LTI 1.3: labs open from a course on the university's learning platform. See docs/lti.md."""
