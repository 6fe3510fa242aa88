"""Confidence limits of design values."""
