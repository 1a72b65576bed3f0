# A child runs across from behind a parked van.
keys:
  road: optional
  at: required        # where the child crosses
  gap: 2 s            # the driver's headway to the child as it sets off
  from: $drive_on
  speed: 1.8 m/s
  vehicle: van
parts:
  van: {entity: $vehicle, road: $road, at: $at, beyond: -3.7 m, lane: shoulder, side: $from}
actor:
  entity: child
  road: $road
  at: $at
  lane: shoulder
  side: $from
  clears: [ahead, oncoming]
  do: {when: {headway: $gap}, event: true, path: {lane: pavement, side: other}, speed: $speed}
