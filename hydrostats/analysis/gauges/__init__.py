"""The other gauges of an analysis: long neighbours and a region."""
