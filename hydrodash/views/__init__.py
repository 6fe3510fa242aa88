"""The parts of the pages. Each reads settings, calls the core and shows the result."""
