"""The calls that do a whole job: `analyze`, `analyze_stations`, `permit_flows`, `example` and `plot`."""
