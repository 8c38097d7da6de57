"""The pages' routes. Each one that shows anything of a day is a `GuardedRoute`."""

from starlette.routing import BaseRoute

ROUTES: list[BaseRoute] = []
