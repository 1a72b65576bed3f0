# An oncoming car overtakes a truck in the driver's lane.
keys:
  road: optional
  at: required        # about where they meet the driver
  gap: 9 s            # until the car would meet the driver, as it pulls out
  speed: 70 km/h      # of both, until then
  faster_by: 35 km/h
  vehicle: saloon
parts:
  truck:
    entity: truck
    enters: oncoming
    road: $road
    at: $at
    gap: $gap
    speed: $speed
    early: 32 m / ($speed)
    do:
      - {when: [{after: $(name)_indicates}, {time: 15 s}], brake: 1, for: 4 s}
      - {for: 4 s}
      - ambient
actor:
  entity: $vehicle
  enters: oncoming
  road: $road
  at: $at
  gap: ($gap) + 1.5 s
  speed: $speed
  clears: ahead
  careless: true
  do:
    - {name: $(name)_indicates, lights: $offside, until: [{ttc: $gap}, {time: 10 s}]}
    - when: {of: $(name)_truck, to: $name, ahead_by: 0 m}
      event: true
      together:
        - {speed: $faster_by, relative_to: self, rate: 2.5}
        - - {change_lane: $offside, over: 2 s}
          - {when: {of: self, to: $(name)_truck, ahead_by: 2 m}, change_lane: $drive_on, over: 2 s}
    - ambient
