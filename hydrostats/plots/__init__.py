"""Results as plotly figures. Importing this package loads plotly."""
