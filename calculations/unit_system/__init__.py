"""Any product, quotient or power of units: their names, reading them, and combining them."""
