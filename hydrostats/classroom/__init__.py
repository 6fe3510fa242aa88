"""Exercises for a class, and their marking."""
