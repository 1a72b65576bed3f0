# The Lane Change Test: at a steady 60 km/h, 18 pairs of signs each ask for a lane. How much does a memory task add to
# the deviation from the reference path?
roadloom: 1
name: Lane Change Test
visibility: 500
start: {node: run_up, lane: -2, speed: 60 km/h}
defaults: {cross_section: three_lanes, landscape: farmed}
traffic: none
automation: {mode: cruise, speed: 60 km/h}

cross_sections:
  three_lanes:
    centre_marking: solid
    left: [{type: shoulder, width: 0.5}, {type: verge, width: 5}]
    right:
      - {type: driving, width: 3.85}
      - {type: driving, width: 3.85}
      - {type: driving, width: 3.85}
      - {type: shoulder, width: 0.5}
      - {type: verge, width: 5}

design:
  within: {task: [none, memory]}

courses:
  run_up: {path: [{straight: 200}]}
  track:
    trial: true
    path: [{straight: 3 km}]
    lane_signs: {count: 18, first: 200, spacing: [140, 160]}

connections:
  run_up.END: track.BEGIN
  track.END: run_up.BEGIN

tasks:
  digits: {type: n_back, n: 2, when: task == memory}

rules:
  - {trial: start, automation: cruise}

session:
  start:
    - title: Welcome
      page: >-
        The car holds 60 km/h, so you only steer. As soon as you can read a sign, change briskly to the lane with the arrow.
        Press Enter to turn a page.
    - page: On one track you will hear digits. Press the space bar when a digit is the same as the one two before it.
  end:
    - {title: Thank you, page: The drive is over., for: 5 s}
