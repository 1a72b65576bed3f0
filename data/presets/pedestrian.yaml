# A person who stands by the road, and crosses it so as to be in the driver's way.
keys: {road: , at: , gap: 3 s, from: , speed: , early: 0 s, waits: false, appears: false}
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
