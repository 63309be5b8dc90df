"""What the page sent, with the type of each value checked as it is taken."""

import json
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")


class BadRequest(Exception):
    """A request that the page itself would never send."""


@dataclass(frozen=True)
class Request:
    """A JSON object."""

    values: dict[str, Any]

    @staticmethod
    def parse(body: bytes) -> "Request":
        try:
            return Request(checked(json.loads(body), dict))
        except (ValueError, RecursionError):
            raise BadRequest("The request is not JSON.") from None

    def get(self, key: str, kind: type[T]) -> T:
        return checked(self.values.get(key), kind)

    def optional(self, key: str, kind: type[T]) -> T | None:
        return None if self.values.get(key) is None else self.get(key, kind)

    def each(self, key: str, kind: type[T]) -> tuple[T, ...]:
        return items(self.values.get(key), kind)

    def part(self, key: str) -> "Request":
        return Request(self.get(key, dict))

    def parts(self, key: str) -> list["Request"]:
        return [Request(values) for values in self.each(key, dict)]


def checked(value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise BadRequest(f"The request has no {kind.__name__} where it needs one.")
    return value


def items(values: object, kind: type[T]) -> tuple[T, ...]:
    return tuple(checked(value, kind) for value in checked(values, list))
