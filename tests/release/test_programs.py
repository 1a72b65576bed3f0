"""Programs that were written for version 1."""

import os
import socket
import struct
from pathlib import Path

import pytest
from product import HEADERS, LIBRARY, SCENARIO, VERSION_1, output_of, result_of, served


@pytest.mark.parametrize("headers", [VERSION_1 / "include", HEADERS], ids=["as it was built", "built again"])
def test_a_c_program_runs(headers: Path, tmp_path: Path) -> None:
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{headers}", f"-Wl,-rpath,{LIBRARY.parent}"]
    library = LIBRARY.parent / "libroadloom.so.1"
    output_of(
        os.environ.get("CC", "cc"), *flags, VERSION_1 / "simulator.c", library, "-lm", "-o", tmp_path / "simulator"
    )
    output_of(tmp_path / "simulator", SCENARIO, tmp_path / "study.db")
    [run] = result_of("runs", tmp_path / "study.db")
    assert (run["participant"], run["seed"], run["steps"], run["edits"], run["driver"]) == (3, 5, 3, 2, "library")


def test_a_vehicle_model_is_answered(tmp_path: Path) -> None:
    pose, wheels_given = 2, 8
    car = [45, -1.125, 0, 0.1, 0, 0, 12, 0]
    wheels = [46, -0.5, 46, -2, 44, -0.5, 44, -4]
    packet = struct.pack("<4s3I32s19d", b"RLQ1", 77, pose, wheels_given, b"open-sesame", *car, 0.2, 0.3, 0, *wheels)
    flags = ["--driver", "udp", "--token", "open-sesame", "--vehicles", "0"]
    with served(SCENARIO, tmp_path / "study.db", *flags) as service, socket.socket(type=socket.SOCK_DGRAM) as model:
        model.settimeout(60)
        model.sendto(packet, ("127.0.0.1", service["udp_port"]))
        answer = struct.unpack("<4s3I39d", model.recv(1000))
    taken, waiting, asphalt, pavement = 0, 0, 0, 1
    assert answer[:4] == (b"RLA1", 77, taken, waiting)
    assert answer[4:12] == pytest.approx([0, 40, -1.625, 0, 0, 0, 0, 0], abs=1e-6)
    assert answer[12:17] == pytest.approx([0, 0, 0, 1, asphalt], abs=1e-6)
    assert answer[31] == pavement
    assert answer[32:] == pytest.approx([1, 45, -1.125, -1, 0.5, 3.25, 0.1, 0, 50 / 3.6, -1, 0], abs=1e-6)
