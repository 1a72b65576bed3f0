# A road through the hills: a cutting, a bridge over a valley, a tunnel that runs on across a join, and an embankment.
roadloom: 1
name: A mountain road
visibility: 1200
start: {node: ascent, speed: 80 km/h}
traffic: {density: 4}
defaults:
  cross_section: RQ10.5
  speed_limit: 80 km/h
  landscape: {type: forested, width: 300}

courses:
  ascent:
    path:
      - {straight: 500}
      - {left: 35 deg, radius: 600, transition: 80}
      - {straight: 500}
    elevation: [[0, 0], [1400, 25]]
    bank: auto
    cuttings: [{from: 100, to: 420, depth: 8}]
    bridges: [{from: 560, to: 900, depth: 35}]
    tunnels: [{from: 1150, cover: 45}]
  descent:
    path:
      - {right: 35 deg, radius: 600, transition: 80}
      - {straight: 900}
    elevation: [[0, 0], [1300, -25]]
    bank: auto
    landscape: {type: farmed}
    tunnels: [{to: 380, cover: 45}]
    embankments: [{from: 600, to: 1100, height: 6, side: right}]

connections:
  ascent.END: descent.BEGIN
  descent.END: ascent.BEGIN
