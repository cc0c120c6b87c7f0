"""Tables in and out: CSV, pasted text and workbooks."""
