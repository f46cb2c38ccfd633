"""Advice on a simulated incident: how large it is, and what would be sent to it. Pure."""

from incidents.dispatch import Protocol, packaged_protocol, read_protocol
from incidents.grading import Grading, Toll, grade

__all__ = ["Grading", "Protocol", "Toll", "grade", "packaged_protocol", "read_protocol"]
