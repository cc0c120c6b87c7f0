"""All that belongs to one person, taken as a whole: moved, merged, exported or erased."""
