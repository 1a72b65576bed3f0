#!/usr/bin/env python3
"""An outside vehicle model: a single-track car that keeps its lane, and tells Roadloom its pose over UDP.

roadloom drive scenario.yaml --driver udp
python3 vehicle_model.py
"""

import argparse
import math
import os
import socket
import struct
import sys
import time
from dataclasses import dataclass
from typing import NamedTuple

REQUEST = struct.Struct("<4sIII32s19d")
HEADER = struct.Struct("<4sIII")
ANSWER = struct.Struct("<4sIII39d")
ASK, POSE = 0, 2
HAS_HEIGHT, HAS_ATTITUDE = 2, 4
TAKEN, WRONG_TOKEN = 0, 4
RUNNING, ENDED, HELD = 1, 3, 4

WHEELBASE = 2.7  # m
TRACK = 1.55  # m
STEERING_RATIO = 15


@dataclass
class Car:
    x: float = 0
    y: float = 0
    z: float = 0
    heading: float = 0
    pitch: float = 0
    roll: float = 0
    speed: float = 0
    yaw_rate: float = 0
    steering_wheel: float = 0


class Road(NamedTuple):
    """The parts of an answer that this model uses."""

    phase: int
    car: Car
    wheel_heights: tuple[float, ...]
    lane_offset: float
    heading_error: float
    curvature: float


class Link:
    def __init__(self, host: str, port: int, token: str) -> None:
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.settimeout(0.05)
        self.address = (host, port)
        self.token = token.encode()
        self.sequence = 0

    def exchange(self, mode: int, car: Car) -> Road | None:
        """None where the packet or its answer is lost."""
        self.sequence += 1
        pose = (car.x, car.y, car.z, car.heading, car.pitch, car.roll, car.speed, car.yaw_rate)
        unused = [0.0] * 10  # pedals, and the wheels' places
        head = (b"RLQ2", self.sequence, mode, HAS_HEIGHT | HAS_ATTITUDE, self.token)
        self.socket.sendto(REQUEST.pack(*head, *pose, car.steering_wheel, *unused), self.address)
        try:
            answer = self.socket.recv(ANSWER.size)
            while HEADER.unpack_from(answer)[1] != self.sequence:  # one that came late
                answer = self.socket.recv(ANSWER.size)
        except TimeoutError:
            return None
        _, _, status, phase = HEADER.unpack_from(answer)
        if status != TAKEN:
            sys.exit("the token is wrong" if status == WRONG_TOKEN else f"the packet is not taken: status {status}")
        numbers = ANSWER.unpack(answer)[4:]
        return Road(phase, Car(*numbers[1:8]), numbers[8:28:5], numbers[32], numbers[34], numbers[35])


def advance(car: Car, road: Road, wanted_speed: float, seconds: float) -> None:
    curvature = road.curvature - 0.01 * road.lane_offset - 0.2 * road.heading_error
    car.steering_wheel = STEERING_RATIO * math.atan(curvature * WHEELBASE)
    if road.phase == HELD:  # a page is due, and the car must stand
        car.speed = max(0.0, car.speed - 3.0 * seconds)
    else:
        car.speed += max(-3.0, min(3.0, wanted_speed - car.speed)) * seconds
    car.yaw_rate = curvature * car.speed
    car.heading += car.yaw_rate * seconds
    car.x += car.speed * seconds * math.cos(car.heading)
    car.y += car.speed * seconds * math.sin(car.heading)

    front_left, front_right, rear_left, rear_right = road.wheel_heights
    car.z = sum(road.wheel_heights) / 4
    car.pitch = math.atan((front_left + front_right - rear_left - rear_right) / (2 * WHEELBASE))
    car.roll = math.atan((front_left + rear_left - front_right - rear_right) / (2 * TRACK))


def drive(link: Link, speed: float, rate: float) -> None:
    """One drive: until it ends, or nothing has answered for two seconds."""
    road = None
    while road is None:
        road = link.exchange(ASK, Car())
    car = road.car
    due = heard = time.monotonic()
    while road.phase != ENDED and time.monotonic() - heard < 2:
        if road.phase in (RUNNING, HELD):
            advance(car, road, speed, 1 / rate)
        if answer := link.exchange(POSE, car):
            road, heard = answer, time.monotonic()
        due += 1 / rate
        time.sleep(max(0, due - time.monotonic()))
    print(f"ended at x = {car.x:.1f}, y = {car.y:.1f}, {road.lane_offset:+.2f} m from the lane's centre")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=7700)
    parser.add_argument("--token", default=os.environ.get("ROADLOOM_TOKEN", ""))
    parser.add_argument("--speed", type=float, default=15, help="m/s")
    parser.add_argument("--rate", type=float, default=500, help="Hz")
    arguments = parser.parse_args()
    drive(Link(arguments.host, arguments.port, arguments.token), arguments.speed, arguments.rate)


if __name__ == "__main__":
    main()
