"""Reasons and broken rules as JSON: a sentence for people, and a code with details for programs.

A reason's details are its fields. Thousands of orders may differ in one field alone, so a plan states the details once
for each code, in `reason_details`, and an order's entry holds only those that differ.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from functools import cache
from typing import Any, get_args, get_origin, get_type_hints

import msgspec
from msgspec import Raw, Struct

from solver.files.json_values import Json, decode
from solver.model import Plan
from solver.model.remedies import Remedy
from solver.model.unserved import Reason, Stated, Unserved, stored_reason
from solver.model.violations import Violation

NO_DETAILS = Raw(b"{}")
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, msgspec.ValidationError)


class UnservedRecord(Struct, frozen=True):
    order: str
    reason: str | None = None
    # These two are checked only when used, so that damage to them does not refuse the file.
    code: Any = None
    details: Raw = NO_DETAILS


def violations_json(plan: Plan) -> list[Json]:
    """One for each of `plan.faults`. They are never read back, since a plan is priced afresh."""
    return [
        {"code": violation.code, "vehicle": vehicle, "order": violation.order} for vehicle, violation in plan.violations
    ]


def unserved_json(unserved: Sequence[Unserved]) -> Json:
    """A plan's keys `unserved` and `reason_details`."""
    # The last is the most typical: only the first few orders are tried in every position.
    typical = {entry.cause.code: entry.cause for entry in unserved if not isinstance(entry.cause, Stated)}
    entries = []
    for entry in unserved:
        cause = entry.cause
        stated: Json = {"order": entry.order, "reason": entry.reason, "code": cause.code}
        if cause.code in typical and (own := _differences(cause, typical[cause.code])):
            stated["details"] = own
        entries.append(stated)
    shared = {code: details for code, cause in typical.items() if (details := _details(cause))}
    return {"unserved": entries, **({"reason_details": shared} if shared else {})}


def reasons_from(records: Iterable[UnservedRecord], reason_details: Raw) -> dict[str, Reason]:
    """By order. Where the code is absent or unknown, or the details are damaged, the sentence has to do."""

    @cache
    def shared(code: str) -> Json:
        return _arguments(_class_of(Reason, code), decode(bytes(reason_details), Json).get(code, {}))

    @cache
    def rebuilt(code: str, details: bytes) -> Reason | None:
        try:
            kind = _class_of(Reason, code)
            reason: Reason = kind(**shared(code) | _arguments(kind, decode(details, Json)))
            return reason if reason.text else None  # wording it shows up details that do not fit together
        except _DAMAGE:
            return None

    reasons = {}
    for record in records:
        coded = isinstance(record.code, str) and record.code != Stated.code
        if coded and (reason := rebuilt(record.code, bytes(record.details))):
            reasons[record.order] = reason
        elif record.reason:
            reasons[record.order] = stored_reason(record.reason)
    return reasons


def _details(coded: Reason | Remedy | Violation) -> Json:
    """Its fields, but for those at their defaults."""
    values = ((field, getattr(coded, field.name)) for field in fields(coded))
    return {field.name: _plain(value) for field, value in values if value != field.default}


def _differences(reason: Reason, typical: Reason) -> Json:
    if reason is typical:
        return {}
    names = (each.name for each in fields(reason) if getattr(reason, each.name) != getattr(typical, each.name))
    return {name: _plain(getattr(reason, name)) for name in names}


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else str(value)  # JSON has no infinity
    if isinstance(value, Remedy | Violation):
        return {"code": value.code, **_details(value)}
    if isinstance(value, frozenset):
        return tuple(sorted(value))
    if hasattr(value, "_asdict"):
        return {name: _plain(item) for name, item in value._asdict().items()}
    return tuple(map(_plain, value)) if isinstance(value, tuple) else value


def _arguments(kind: type, details: Json) -> Json:
    return {name: _typed(_field_types(kind)[name], value) for name, value in details.items()}


def _typed(kind: Any, value: Any) -> Any:
    """The reverse of `_plain`."""
    if kind in (Remedy, Violation):
        details = dict(value)
        coded = _class_of(kind, details.pop("code"))
        return coded(**_arguments(coded, details))
    if hasattr(kind, "_asdict"):
        return kind(**_arguments(kind, value))
    if get_origin(kind) is tuple and (member := get_args(kind)[0]) in (Remedy, Violation):
        return tuple(_typed(member, each) for each in value)
    return msgspec.convert(value, kind, strict=False)  # which reads "inf" as a number


def subclasses(base: type) -> Iterator[type]:
    kind: type
    for kind in base.__subclasses__():
        yield kind
        yield from subclasses(kind)


@cache
def _class_of(base: type, code: str) -> type:
    return {vars(kind)["code"]: kind for kind in subclasses(base) if "code" in vars(kind)}[code]


@cache
def _field_types(kind: type) -> Json:
    return get_type_hints(kind)
