"""Hydrological frequency analysis: from a gauge file to a design low flow, flood or isoline."""
