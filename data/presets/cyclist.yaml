# A cyclist rides beside the driver's lane, and swerves into it.
keys:
  road: optional
  at: required        # where they set off, 15 s before the driver is there
  gap: 2 s            # the driver's headway to them as they swerve
  speed: 18 km/h
  swerve: 1.8 m
  over: 1.5 s
  for: 2 s            # before they swerve back
actor:
  entity: bicycle
  road: $road
  at: $at
  lane: shoulder
  clears: ahead
  do:
    - {when: {headway: 15 s}, speed: $speed, rate: 1.2}
    - {when: {headway: $gap}, event: true, swerve: $inward * ($swerve), over: $over}
    - {for: $for}
    - {swerve: 0 - $inward * ($swerve), over: $over}
