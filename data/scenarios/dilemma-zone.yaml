# The dilemma zone: in each trial the lights turn amber at another time from the stop line. Does the driver stop?
roadloom: 1
name: Dilemma zone
visibility: 600
defaults: {cross_section: street, speed_limit: 50 km/h, landscape: {type: inhabited}}
traffic: none # a car ahead would make the decision for the driver
crowds: {pedestrians: 30}
start: {node: approach, speed: 50 km/h}

variables: {stopped: 0, stops: 0}
design:
  within: {to_line: [1.5 s, 2.5 s, 3.5 s, 4.5 s]}

courses:
  approach: {trial: true, path: [{straight: 500}]}
  away: {trial: continues, path: [{straight: 400}]}
  wrong_turn: {trial: continues, path: [{straight: 1500}]}

areas:
  cross:
    trial: continues
    template: crossroads
    signals:
      phases:
        - {green: [BOTTOM_1, TOP_1], walk: [LEFT_1, RIGHT_1], for: 25 s}
        - {green: [LEFT_1, RIGHT_1], walk: [BOTTOM_1, TOP_1], for: 15 s}

connections:
  approach.END: cross.BOTTOM_1
  cross.TOP_1: away.BEGIN
  cross.LEFT_1: wrong_turn.BEGIN
  cross.RIGHT_1: wrong_turn.BEGIN
  away.END: approach.BEGIN
  wrong_turn.END: approach.BEGIN

rules:
  - {trial: start, say: Go straight on at the lights.}
  - {trial: start, signal: {node: cross, amber_at: to_line, for: 20 s, stopped: stopped}}
  - {after: amber, set: {stops: stops + stopped}}
