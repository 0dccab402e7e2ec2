"""Runs the claims' compiled code on symbolic values. See docs/correctness.md."""
