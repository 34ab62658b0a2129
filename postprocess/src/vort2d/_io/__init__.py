"""Reading a run directory, and writing files without harming one."""
