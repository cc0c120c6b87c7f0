"""A CSV for Moodle's grade import, which converts nothing: it must hold what the grade item takes."""
