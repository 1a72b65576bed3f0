# A queue stands in all lanes. Its last cars show hazard lights.
keys:
  road: optional
  at: required        # of the last cars
  gap: 6 s            # the driver's headway to them as the event begins
  for: 15 s           # from then until the queue moves off
  count: 5            # in each lane, before the last
  vehicle: estate
parts:
  front:
    entity: saloon
    road: $road
    at: $at
    beyond: 9 m
    lane: all
    count: $count
    apart: 7.5 m
    lights: brake
    do:
      - {when: {after: $(name)_stands}, lights: none}
      - ambient
actor:
  entity: $vehicle
  road: $road
  at: $at
  lane: all
  lights: [hazard, brake]
  clears: ahead
  do:
    - {when: [{headway: $gap}, {distance: 10 m}], event: true, name: $(name)_stands, for: $for}
    - {lights: none}
    - ambient
