"""From the scenario's schema, the OpenAPI description and a new study."""

import contextlib
import json
import re
import sqlite3
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import roadloom
from product import ROOT, SCENARIO, served

from .groups import Name, described_keys

PACKED_TABLES = {"layouts", "scenes", "crowds", "presentations", "checkpoints"}  # only Roadloom reads their columns


def scenario_names() -> Iterator[Name]:
    schema = json.loads((ROOT / "data/api/scenario.schema.json").read_text())
    yield from described_keys("scenario", schema, schema)
    tokens = (ROOT / "base/expressions/tokens.cpp").read_text()
    yield from (("expressions", name) for name in re.findall(r'\{"(\w+)", Dimension::', tokens))


def json_schema_of(message: Any) -> Any:
    return message.get("content", {}).get("application/json", {}).get("schema", {})


def http_names(folder: Path) -> Iterator[Name]:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with (
        served(SCENARIO, folder / "described.db") as service,
        opener.open(f"http://127.0.0.1:{service['port']}/api/v1/openapi.json") as answer,
    ):
        openapi = json.load(answer)
    for path, operations in openapi["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path.removeprefix('/api/v1/')}"
            if "console" in operation.get("tags", []):
                continue
            yield "routes", route
            yield from ((f"openapi {route} parameters", each["name"]) for each in operation.get("parameters", []))
            request = json_schema_of(operation.get("requestBody", {}))
            yield from described_keys(f"request {route}", request, openapi)
            yield from described_keys(f"openapi {route}", json_schema_of(operation["responses"]["200"]), openapi)
    yield from described_keys("openapi refusal", openapi["components"]["schemas"]["Error"], openapi)


def database_names(folder: Path) -> Iterator[Name]:
    roadloom.Drive(SCENARIO, record=folder / "new.db").stop()
    with contextlib.closing(sqlite3.connect(folder / "new.db")) as study:
        for table, column in study.execute(
            "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type IN ('table', 'view')"
        ):
            yield "tables", table
            if table not in PACKED_TABLES:
                yield f"table {table}", column
