"""The API's description, in OpenAPI 3.1."""

from typing import Any, Final

from evaluation.averages import COLUMNS
from evaluation.findings import Severity
from ingest.tables.report import OUTCOMES
from jualog.api.arguments import LARGEST_OFFSET, MONTHS, ROWS, Limits
from jualog.api.gate import PREFIX
from records.fields import GAUGES, METERS, NUMBERS, WEATHERS

MOST_BODY_BYTES: Final = 1_000_000
MOST_FINDING_DAYS: Final = 92

Json = dict[str, Any]
_TEXT: Final[Json] = {"type": "string"}
_WHOLE: Final[Json] = {"type": "integer"}
_YES_NO: Final[Json] = {"type": "boolean"}
_DATE: Final[Json] = {"type": "string", "format": "date"}
_MONTH: Final[Json] = {"type": "string", "pattern": "^[0-9]{4}-[0-9]{2}$"}
_ANY_TEXT: Final[Json] = {"type": ["string", "null"]}
_ANY_NUMBER: Final[Json] = {"type": ["number", "null"]}
_ERRORS: Final = {
    "400": "A parameter or the body cannot be read.",
    "401": "The token is missing, unknown or revoked.",
    "403": "The token may only read.",
    "404": "There is no such site among the token's sites.",
    "413": f"The body is larger than {MOST_BODY_BYTES:,} bytes.",
    "500": "A fault of the server. Its log has the details.",
    "503": "The database is busy. Nothing was saved; try again.",
}


def description(root: str = "") -> Json:
    return {
        "openapi": "3.1.0",
        "info": {"title": "Jualog", "version": "1", "description": "Later versions may add properties."},
        "servers": [{"url": root + PREFIX}],
        "security": [{"token": []}],
        "paths": _paths(),
        "components": {
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
            "schemas": _schemas(),
        },
    }


def _paths() -> Json:
    code = [{"name": "code", "in": "path", "required": True, "schema": _TEXT}]
    days, months = _span(_DATE, "day"), _span(_MONTH, "month, like 2026-06")
    posting = _operation(
        "postReadings",
        "Check readings, then record, hold or refuse each value. Posting them again changes nothing.",
        _named("Report"),
        [*code, _query("dry_run", _YES_NO, "Report, but save nothing.")],
        ("403", "413"),
    )
    posting["requestBody"] = {
        "required": True,
        **_json({"oneOf": [_named("Reading"), _list(_named("Reading"))]}),
    }
    posting["responses"]["422"] = {
        "description": "No value could be taken.",
        **_json(_named("RefusedReport")),
    }
    itself = {"description": "This document.", **_json({"type": "object"})}
    findings = (
        f"Each morning's findings, by day and then urgency, for at most {MOST_FINDING_DAYS} days. "
        "With no span, the latest morning's. `from` alone runs to today; `to` alone is that day."
    )
    return {
        "/openapi.json": {"get": {"operationId": "describe", "security": [], "responses": {"200": itself}}},
        "/sites": _listing("listSites", "The token's sites, by code.", "Site", []),
        "/sites/{code}": {"get": _operation("getSite", "One site.", _named("SiteDetail"), code)},
        "/sites/{code}/readings": {
            **_listing("listReadings", "Recorded values, a day each, oldest first.", "Reading", code + days),
            "post": posting,
        },
        "/sites/{code}/findings": _listing("listFindings", findings, "DayFinding", code + days),
        "/sites/{code}/months": _listing(
            "listMonths", "The months that have readings, oldest first.", "Month", code + months, MONTHS
        ),
    }


def _schemas() -> Json:
    site = {
        **dict.fromkeys(("code", "name", "country", "timezone", "language"), _TEXT),
        "volts": _WHOLE | {"description": "The battery bank's nominal voltage."},
        "gauge": {"enum": GAUGES},
        "meters": _list({"enum": METERS}),
        "kwp": _ANY_NUMBER,
        "simulated": _YES_NO,
    }
    finding = {
        **dict.fromkeys(("kind", "title", "text"), _TEXT),
        "severity": {"enum": [each.name.lower() for each in Severity]},
        "section": _TEXT | {"description": "Of the guide IEA-PVPS T9-16."},
        "electrician": _YES_NO,
        "figures": {"type": "object", "additionalProperties": {"type": "number"}},
    }
    reading = {
        "date": _DATE,
        "time": _ANY_TEXT | {"examples": ["05:10"]},
        **dict.fromkeys(NUMBERS, _ANY_NUMBER),
        "weather": {"enum": [*WEATHERS, None]},
        "note": _ANY_TEXT,
        "new_meters": _ANY_TEXT | {"description": "First values of replaced meters, like `pv=0.0 ac=1.5`."},
    }
    figures = dict.fromkeys(COLUMNS, _ANY_NUMBER)
    month = {"month": _MONTH, **figures, "fuel_method": _ANY_TEXT, "findings": _list(_named("Finding"))}
    month["coverage"] = _object(figures) | {"description": "Percent of the days that each figure rests on."}
    place = {"line": _WHOLE | {"description": "The object's number in the list, from 1."}, "sheet": _ANY_TEXT}
    value = {"date": _DATE, "field": _TEXT, "value": {"type": ["number", "string"]}, "reason": _ANY_TEXT}
    report = {
        "site": _TEXT,
        "dry_run": _YES_NO,
        "counts": _object(dict.fromkeys((*OUTCOMES, "refused"), _WHOLE)),
        **dict.fromkeys(OUTCOMES, _list(_named("Value"))),
        "refused": _list(_object(place | {"value": _TEXT, "reason": _TEXT, "column": _ANY_TEXT})),
        "columns": {"type": "object", "additionalProperties": _TEXT},
        "ignored_columns": {"type": "object", "additionalProperties": _TEXT},
        "remarks": _list(_TEXT),
    }
    error = {"error": _object({"status": _WHOLE, "message": _TEXT})}
    return {
        "Site": _object(site),
        "SiteDetail": _object(site | {"last_reading": _DATE | _ANY_TEXT, "held": _WHOLE}),
        "Reading": _object(reading)
        | {"required": ["date"], "description": "Meters are in kWh, fuel in litres."},
        "Finding": _object(finding),
        "DayFinding": _object({"date": _DATE, **finding}),
        "Month": _object(month),
        "Value": _object(place | value | {"replaced": {"type": ["number", "string", "null"]}}),
        "Report": _object(report),
        "RefusedReport": _object(error | report),
        "Error": _object(error),
    }


def _listing(name: str, summary: str, item: str, parameters: list[Json], limits: Limits = ROWS) -> Json:
    paging = [
        _query(
            "limit", _WHOLE | {"minimum": 1, "maximum": limits.most, "default": limits.usual}, "Items a page."
        ),
        _query("offset", _WHOLE | {"minimum": 0, "maximum": LARGEST_OFFSET, "default": 0}, "Items to skip."),
    ]
    page = {
        "items": _list(_named(item)),
        **dict.fromkeys(("total", "limit", "offset"), _WHOLE),
        "next": _ANY_TEXT | {"description": "The next page's path, or null on the last."},
    }
    return {"get": _operation(name, summary, _object(page), parameters + paging)}


def _operation(
    name: str, summary: str, answer: Json, parameters: list[Json], errors: tuple[str, ...] = ()
) -> Json:
    statuses = ("400", "401", "404", "500", "503", *errors)
    failures = {status: {"description": _ERRORS[status], **_json(_named("Error"))} for status in statuses}
    responses = {"200": {"description": "Done.", **_json(answer)}, **failures}
    return {"operationId": name, "description": summary, "parameters": parameters, "responses": responses}


def _span(schema: Json, unit: str) -> list[Json]:
    return [_query("from", schema, f"The first {unit}."), _query("to", schema, f"The last {unit}.")]


def _query(name: str, schema: Json, meaning: str) -> Json:
    return {"name": name, "in": "query", "schema": schema, "description": meaning}


def _json(schema: Json) -> Json:
    return {"content": {"application/json": {"schema": schema}}}


def _object(properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list(items: Json) -> Json:
    return {"type": "array", "items": items}


def _named(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}
