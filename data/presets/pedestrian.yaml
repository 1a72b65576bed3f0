# A person who stands by the road, and crosses it so as to be in the driver's way.
keys: {road: optional, at: optional, gap: 3 s, from: optional, speed: optional, early: 0 s, waits: false, appears: false}
actor:
  entity: adult
  enters: across
  road: $road
  at: $at
  gap: $gap
  from: $from
  speed: $speed
  early: $early
  waits: $waits
  appears: $appears
