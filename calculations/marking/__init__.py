"""Marks a student's own answers by evaluating the worksheet again: with their earlier answers, and with slips."""
