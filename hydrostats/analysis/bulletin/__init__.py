"""Bulletin 17C within an analysis: its settings, its model and its tables."""
