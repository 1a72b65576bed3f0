# Holds a gap in the next lane, and then moves over.
keys: {road: optional, at: optional, gap: 1 s, tolerance: 0.03 s, from: optional, over: 2.5 s, brake: 0, down_to: 0 km/h, for: 2 s, vehicle: saloon}
actor:
  entity: $vehicle
  enters: beside
  road: $road
  at: $at
  gap: $gap
  tolerance: $tolerance
  from: $from
  over: $over
  do:
    - {brake: $brake, down_to: $down_to, for: $for}
    - ambient
