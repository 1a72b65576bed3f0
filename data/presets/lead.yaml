# Holds a gap ahead of the driver, in their lane, and then brakes.
keys: {road: optional, at: optional, gap: 2 s, tolerance: 0.03 s, brake: 6, down_to: 0 km/h, for: 2 s, vehicle: saloon}
actor:
  entity: $vehicle
  enters: ahead
  road: $road
  at: $at
  gap: $gap
  tolerance: $tolerance
  do:
    - {brake: $brake, down_to: $down_to, for: $for}
    - ambient
