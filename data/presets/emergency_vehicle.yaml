# An ambulance comes up from behind with beacon and siren, waits for the driver to slow down, and overtakes.
keys:
  road: optional
  at: required        # where it is parked
  gap: 3 s            # its headway to the driver as the siren starts
  for: 15 s           # for which it waits at most
  vehicle: van
actor:
  entity: $vehicle
  colour: white
  road: $road
  at: $at
  lane: shoulder
  clears: [behind, oncoming]
  do:
    - when: {ahead_by: 5 m, free: $offside}
      together:
        - {change_lane: driver, within: 25 m}
        - {gap: ($gap) + 1 s, behind: driver, for: 20 s}
    - {gap: 1 s, behind: driver, until: {of: self, headway: $gap}}
    - {event: true, lights: [beacon, siren]}
    - {gap: 1 s, behind: driver, until: [{time: $for}, {slower_than: 30 km/h}]}
    - {gap: 1 s, behind: driver, until: {free: $offside}}
    - together:
        - {change_lane: $offside, within: 25 m}
        - {speed: 30 km/h, relative_to: driver, rate: 2.5, until: {of: self, ahead_by: 20 m, free: $drive_on}}
    - {change_lane: $drive_on, over: 2.5 s}
    - ambient
