"""The Streamlit side of Hydrostats. Nothing here is public API."""
