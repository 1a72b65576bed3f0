# The door of a parked car opens towards the road.
keys:
  road: optional
  at: required
  gap: 2 s            # the driver's headway to it as the door moves
  for: 5 s            # until it shuts
  offset: 0 m         # to the driver's left
  vehicle: saloon
actor:
  entity: $vehicle
  road: $road
  at: $at
  lane: shoulder
  offset: $offset
  clears: ahead
  do: {when: {headway: $gap}, event: true, door: $offside, for: $for}
