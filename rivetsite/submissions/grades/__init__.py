"""A student's standing and grade in an assignment. `standings` reads them, and `writing` alone changes them."""
