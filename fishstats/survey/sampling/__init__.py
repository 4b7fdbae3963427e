"""Doubts about how the sample was drawn and recorded, found from the tidy tables."""
