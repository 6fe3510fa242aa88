"""From a record to its low-flow indices."""

from .baseflow import BaseFlow, base_flow
from .duration import FlowDuration, flow_duration, mean_annual_minimum

__all__ = ["BaseFlow", "FlowDuration", "base_flow", "flow_duration", "mean_annual_minimum"]
