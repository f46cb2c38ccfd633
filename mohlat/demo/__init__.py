"""The demo is an invented sector. It is built through the real use cases, relative to today."""

from mohlat.demo.building import SignIns, build_demo

__all__ = ["SignIns", "build_demo"]
