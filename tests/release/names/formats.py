"""From the scenario's schema, the OpenAPI description and a new study."""

import contextlib
import json
import re
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import roadloom
import yaml
from product import ROOT, SCENARIO

from .groups import Name, described_keys

OPENAPI = yaml.safe_load((ROOT / "data/api/openapi.yaml").read_text())
PACKED_TABLES = {"layouts", "scenes", "crowds"}  # only Roadloom reads their columns


def scenario_names() -> Iterator[Name]:
    schema = json.loads((ROOT / "data/api/scenario.schema.json").read_text())
    yield from described_keys("scenario", schema, schema)
    tokens = (ROOT / "base/expressions/tokens.cpp").read_text()
    yield from (("expressions", name) for name in re.findall(r'\{"(\w+)", Dimension::', tokens))


def json_schema_of(message: Any) -> Any:
    return message.get("content", {}).get("application/json", {}).get("schema", {})


def http_names() -> Iterator[Name]:
    for path, operations in OPENAPI["paths"].items():
        for method, operation in operations.items():
            route = f"{method.upper()} {path.removeprefix('/api/v1/')}"
            if "console" in operation.get("tags", []):
                continue
            yield "routes", route
            yield from ((f"openapi {route} parameters", each["name"]) for each in operation.get("parameters", []))
            request = json_schema_of(operation.get("requestBody", {}))
            yield from described_keys(f"request {route}", request, OPENAPI)
            yield from described_keys(f"openapi {route}", json_schema_of(operation["responses"]["200"]), OPENAPI)
    yield from described_keys("openapi refusal", OPENAPI["components"]["schemas"]["Error"], OPENAPI)


def database_names(folder: Path) -> Iterator[Name]:
    roadloom.Drive(SCENARIO, record=folder / "new.db").stop()
    with contextlib.closing(sqlite3.connect(folder / "new.db")) as study:
        for table, column in study.execute(
            "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type IN ('table', 'view')"
        ):
            yield "tables", table
            if table not in PACKED_TABLES:
                yield f"table {table}", column
