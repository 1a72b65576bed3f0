# A platoon in the inner oncoming lane, whose first vehicle meets the driver at a place.
keys: {road: optional, at: required, gap: 4 s, count: 1, speed: optional, spacing: 1.5 s, vehicle: saloon}
actor: {entity: $vehicle, enters: oncoming, road: $road, at: $at, gap: $gap, count: $count, speed: $speed, spacing: $spacing}
