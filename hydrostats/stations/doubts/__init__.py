"""Evidence, in the finished reading, that a guess may be wrong. A stage raises its own close calls itself."""
