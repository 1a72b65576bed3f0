# Three conditions in a balanced order, with a rest between them. --participant picks the order.
# A driver who weaves during a condition gets a second rest after it. That is decided 1.1 km before its end.
roadloom: 1
name: Three conditions, counterbalanced
visibility: 800
start: {node: rest, speed: 80 km/h}
window: 30 s
defaults:
  speed_limit: 80 km/h
  landscape: {type: farmed, width: 200}

courses:
  rest: {path: [{straight: 1500}]}
  extra_rest: {path: [{straight: 1500}]}
  open_bends:
    path: [{random: 2500, design_speed: 100 km/h}]
  forest_bends:
    path: [{random: 2500, design_speed: 80 km/h}]
    landscape: {type: forested, altitude: [20, 50]}
  village:
    path: [{random: 2500, design_speed: 60 km/h}]
    speed_limit: 50 km/h
    landscape: {type: inhabited, altitude: [1, 4]}

connections:
  rest.END:
    choose: latin_square
    among: [open_bends.BEGIN, forest_bends.BEGIN, village.BEGIN]
  open_bends.END: [{to: extra_rest.BEGIN, when: sdlp > 0.35}, {to: rest.BEGIN}]
  forest_bends.END: [{to: extra_rest.BEGIN, when: sdlp > 0.35}, {to: rest.BEGIN}]
  village.END: [{to: extra_rest.BEGIN, when: sdlp > 0.35}, {to: rest.BEGIN}]
  extra_rest.END: rest.BEGIN

rules:
  - {when: sdlp > 0.35, mark: weaving}
  - {enter: rest, when: visits.rest > 3, stop: true}
