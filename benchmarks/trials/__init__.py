"""Simulated surveys with a known truth, to measure how often each interval holds it."""
