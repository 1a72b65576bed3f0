# Stands in the driver's lane for a while, and then drives on.
keys: {road: optional, at: required, gap: 5 s, for: 20 s, vehicle: saloon}
actor:
  entity: $vehicle
  enters: standing
  road: $road
  at: $at
  gap: $gap
  do:
    - {brake: 4, for: $for}
    - ambient
