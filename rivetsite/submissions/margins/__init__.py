"""Comments on one step or field of a report, and the replies to them."""
