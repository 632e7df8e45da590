"""A keyboard that is being edited, served by the thread that owns its port."""
