"""The real specimens that a department owns, and the variants that are built on them."""
