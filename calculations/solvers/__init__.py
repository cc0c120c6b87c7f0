"""Numerical methods. They load NumPy and SciPy, so they are imported only when a problem needs them."""
