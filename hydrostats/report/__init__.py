"""Results for people. Each topic builds a `Section` once, and pages, HTML, Excel and text render it."""
