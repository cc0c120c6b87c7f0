"""Inputs, rules and sentences that several problems share."""
