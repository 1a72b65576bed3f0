# A lead changes lane, and uncovers a car that stands in it.
keys:
  road: optional
  at: required        # from here on the lead holds its gap
  beyond: 300 m       # from there to the standing car
  lane: outer
  gap: 1.5 s          # to the lead
  tolerance: 0.03 s
  reveal: 4 s         # the driver's headway to the standing car as the lead pulls out
  to: $offside
  over: 2 s
  for: 15 s           # until the standing car drives off
  vehicle: saloon
parts:
  obstacle:
    entity: hatchback
    road: $road
    at: $at
    beyond: $beyond
    lane: $lane
    lights: hazard
    do:
      - {when: [{after: $(name)_pulls_out}, {distance: 15 m}], for: $for}
      - {lights: none}
      - ambient
actor:
  entity: $vehicle
  enters: ahead
  road: $road
  at: $at
  gap: $gap
  tolerance: $tolerance
  clears: ahead
  careless: true
  do:
    - gap: $gap
      ahead_of: driver
      until: [{to: $(name)_obstacle, headway: $reveal}, {of: self, to: $(name)_obstacle, distance: 12 m}]
    - {event: true, name: $(name)_pulls_out, change_lane: $to, over: $over}
    - ambient
