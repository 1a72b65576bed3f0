# A car pulls out behind the driver, catches up, and follows closely.
keys:
  road: optional
  at: required        # where it is parked; it has its gap some 30 s later
  gap: 0.5 s
  for: 30 s
  flashes: 0 s        # of its high beam, as the event begins
  vehicle: saloon
actor:
  entity: $vehicle
  road: $road
  at: $at
  lane: shoulder
  clears: behind
  do:
    - when: {ahead_by: 5 m, free: $offside}
      together:
        - {change_lane: driver, within: 25 m}
        - {gap: ($gap) - 0.05 s, behind: driver, until: {of: self, headway: $gap}}
    - event: true
      together:
        - {gap: $gap, behind: driver, for: $for}
        - {lights: high_beam, for: $flashes}
    - {gap: 2.5 s, behind: driver, rate: 1.5, for: 8 s}
    - ambient
