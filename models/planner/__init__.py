"""The transfer that takes a keyboard from one state to another in the least time on the wire."""

from models.planner.plan import plan, unknown_routing
from models.planner.steps import Plan, Step

__all__ = ["Plan", "Step", "plan", "unknown_routing"]
