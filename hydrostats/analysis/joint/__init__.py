"""The joint side of an analysis: its pairs, and the words for them."""
