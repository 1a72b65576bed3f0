# A parked car pulls out before the driver.
keys:
  road: optional
  at: required
  gap: 3 s            # the driver's headway to it as it moves off
  indicates: 0 s      # by which its indicator comes sooner
  speed: 40 km/h
  rate: 2
  vehicle: hatchback
actor:
  entity: $vehicle
  road: $road
  at: $at
  lane: shoulder
  clears: ahead
  do:
    - {when: [{headway: ($gap) + ($indicates)}, staged], lights: $offside}
    - when: {headway: $gap}
      event: true
      together:
        - {speed: $speed, rate: $rate}
        - {change_lane: driver, within: 12 m}
    - {lights: none}
    - ambient
