"""The parts of the work page that handouts bring: tables of readings, written sections and photos."""
