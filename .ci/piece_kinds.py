"""Checks that the code above instantiation/ goes by the road model, and not by a piece's kind."""

import re
import sys
from pathlib import Path

ABOVE = ("traffic_gpu", "experiment", "records", "osg_viewer", "sound", "service")
MOST_ASKS = 10
ASK = re.compile(r"(\.|->)(course|area|map)\(\)|(\.|->)shape\.index\(\)|<(Course|Area|MapNode)>|kind_name\(\) *[!=]=")
REASON = "// by kind: "

if __name__ == "__main__":
    asks = [
        (f"{file}:{number}", line)
        for folder in ABOVE
        for file in sorted(Path(folder).rglob("*.[ch]pp"))
        for number, line in enumerate(file.read_text(encoding="utf-8").splitlines(), 1)
        if ASK.search(line)
    ]
    faults = [
        f"{place}: use the road model, or say why not with '{REASON}'" for place, line in asks if REASON not in line
    ]
    if len(asks) > MOST_ASKS:
        faults.append(f"{len(asks)} places ask for a piece's kind, and at most {MOST_ASKS} may")
    sys.exit("\n".join(faults) or None)
