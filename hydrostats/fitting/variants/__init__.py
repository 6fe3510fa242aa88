"""Fits that go beyond one fixed distribution: a trend, censored values, a floor."""
