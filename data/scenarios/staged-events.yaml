# Four staged events in traffic: a cut-in, an oncoming platoon, a car that ignores priority, and a broken-down car.
roadloom: 1
name: Staged events
visibility: 800
start: {node: motorway, s: 50, speed: 100 km/h}
defaults: {speed_limit: 80 km/h}
traffic: {density: 8}

courses:
  motorway:
    cross_section: RQ20
    speed_limit: 100 km/h
    path: [{straight: 600}, {left: 20 deg, radius: 1500, transition: 200}, {straight: 800}]
    actors:
      cutter: {type: cut_in, at: 1300, gap: 0.8 s, over: 2 s, brake: 2, for: 1.5 s, vehicle: estate}
  country:
    path: [{straight: 900}, {right: 15 deg, radius: 900, transition: 100}, {straight: 1300}]
    actors:
      convoy: {type: oncoming, at: 1400, count: 5, spacing: 1.5 s, speed: 70 km/h, vehicle: truck}
  side_road: {path: [{straight: 1500}], traffic: {density: 3}}
  last_stretch:
    path: [{straight: 1800}]
    actors:
      wreck: {type: broken_down, at: 1300, gap: 5 s, for: 25 s, vehicle: van}
  onward: {path: [{random: 2 km}]}

areas:
  narrowing: {template: transition, ports: {BOTTOM_1: RQ20, TOP_1: RQ10.5}}
  junction:
    template: crossroads
    control: {priority: [BOTTOM_1, TOP_1]}
    actors:
      runner: {type: crossing, from: RIGHT_1, gap: 3 s, speed: 50 km/h, vehicle: hatchback}

connections:
  motorway.END: narrowing.BOTTOM_1
  narrowing.TOP_1: country.BEGIN
  country.END: junction.BOTTOM_1
  junction.TOP_1: last_stretch.BEGIN
  junction.LEFT_1: side_road.BEGIN
  junction.RIGHT_1: side_road.BEGIN
  side_road.END: onward.BEGIN
  last_stretch.END: onward.BEGIN
  onward.END: onward.BEGIN

rules:
  - {pass: {node: country, s: 2100}, say: Go straight on.}
  - {after: runner, when: reaction_time > 1.5 s, mark: late}
  - {enter: onward, stop: true}
