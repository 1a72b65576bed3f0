# The driver is asked to turn left for the village. Whoever misses the turn meets the junction again,
# a few minutes on and in another landscape, and cannot tell that the road was laid for them.
roadloom: 1
name: Turn left for Lindau
visibility: 1500
start: {node: valley, s: 30, speed: 70 km/h}
defaults:
  cross_section: RQ9.5
  speed_limit: 80 km/h
  landscape: {type: farmed, width: 300, altitude: [8, 28], ripple: [1, 2], offset: [0, 5]}

courses:
  valley:
    path:
      - {straight: 250}
      - {right: 22 deg, radius: 450, transition: 150}
      - {left: 22 deg, radius: 450, transition: 150}
      - {straight: 450}
    elevation: [[0, 0], [700, 9], [1300, 4]]
    bank: auto
    objects:
      - {type: sign, text: Lindau left, s: 1200, d: 1.5, side: right}
  woods:
    path: [{straight: 400}, {random: 2200, design_speed: 80 km/h}]
    landscape: {type: forested, altitude: [25, 55], offset: [2, 12]}
  village:
    path: [{straight: 300}, {right: 15 deg, radius: 300, transition: 60}, {straight: 900}]
    speed_limit: 50 km/h
    landscape: {type: inhabited, altitude: [1, 5], offset: [0, 1]}

areas:
  crossing:
    template: crossroads
    control: {priority: [BOTTOM_1, TOP_1]}

connections:
  valley.END: crossing.BOTTOM_1
  crossing.LEFT_1: village.BEGIN
  crossing.TOP_1: woods.BEGIN
  crossing.RIGHT_1: woods.BEGIN
  woods.END: valley.BEGIN

variables: {missed: 0}
rules:
  - {pass: {node: valley, s: 950}, say: Turn left at the crossroads.}
  - {enter: woods, set: {missed: missed + 1}, say: Carry on. There will be another turning.}
  - {pass: {node: village, s: 600}, say: Welcome to Lindau.}
  - {pass: {node: village, s: 750}, stop: true}
