# Vehicles with set gaps between them, oncoming or from the side, for a driver who waits at a junction.
keys: {gaps: required, road: optional, at: optional, from: optional, to: optional, gap: 4 s, speed: optional, vehicle: saloon}
actor: {entity: $vehicle, enters: stream, gaps: $gaps, road: $road, at: $at, from: $from, to: $to, gap: $gap, speed: $speed}
