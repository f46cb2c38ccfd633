"""Write the addresses by which others reach this installation."""

from fastapi import Request


def base_url(request: Request) -> str:
    return str(request.app.state.base_url or request.base_url).rstrip("/")


def feed_address(request: Request, secret: str) -> str:
    return f"{base_url(request)}/feeds/{secret}.ics"
