# The driver turns left across an oncoming stream whose gaps grow. Do they take shorter gaps before fast vehicles, and
# after a long wait? The road ahead is one-way, so left is the only way on.
roadloom: 1
name: Gap acceptance
visibility: 400
start: {node: road, speed: 70 km/h}
defaults: {speed_limit: 70 km/h, landscape: farmed}
traffic: {density: 4}

cross_sections:
  towards_driver:
    left: [{type: driving, width: 3}, {type: edge, width: 0.25}, {type: verge, width: 1.5}]
    right: [{type: edge, width: 0.25}, {type: verge, width: 1.5}]

design:
  within: {pace: [50 km/h, 70 km/h], step: [0.5 s, 1 s]}
  practice: {trials: 1, with: {pace: 50 km/h, step: 1 s}}

courses:
  road: {path: [{straight: 1 km}]}
  one_way:
    path: [{straight: 1 km}]
    cross_section: towards_driver
    signs: [{s: 1, sign: no_entry, side: both}]

areas:
  turn:
    trial: true
    template: junction
    arms: [BOTTOM_1, LEFT_1, TOP_1]
    ports: {LEFT_1: {angle: 90 deg}, TOP_1: {angle: 0 deg, cross_section: towards_driver}}
    actors:
      cars:
        type: stream
        from: TOP_1
        speed: pace
        gaps: [2 s, 3 s, 3 s + step, 3 s + 2 * step, 3 s + 3 * step, 3 s + 4 * step, 3 s + 6 * step, 12 s]

connections:
  road.END: turn.BOTTOM_1
  turn.TOP_1: one_way.BEGIN
  turn.LEFT_1: road.BEGIN

session:
  start:
    - title: Welcome
      page: >-
        Turn left at every junction. Wait for the oncoming cars, and go as soon as you think it safe.
        Press Enter to turn a page.
  end:
    - {title: Thank you, page: The drive is over., for: 5 s}
