# Drives through a junction without giving way, timed to be hit in the side.
keys: {from: required, to: optional, gap: 3 s, speed: 50 km/h, early: 0 s, vehicle: saloon}
actor: {entity: $vehicle, enters: crossing, from: $from, to: $to, gap: $gap, speed: $speed, early: $early}
