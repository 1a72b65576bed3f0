# A motorway through a cloverleaf and a diamond. Try --turns left, which takes the cloverleaf's loop.
roadloom: 1
name: Two interchanges
visibility: 1200
start: {node: approach, s: 400, speed: 100 km/h}
defaults: {cross_section: RQ29.5, speed_limit: 120 km/h, landscape: {type: farmed, width: 250}}
traffic: {density: 10, trucks: 15 %}

courses:
  approach: {path: [{straight: 1000}]}
  onward: {path: [{straight: 1500}]}
  crossing: {path: [{straight: 6000}]}
  beyond: {path: [{straight: 6000}]}
  country: {path: [{straight: 4000}], cross_section: RQ10.5, speed_limit: 80 km/h}

areas:
  cross: {template: interchange, kind: cloverleaf}
  exit: {template: interchange, kind: diamond, ports: {LEFT_1: RQ10.5, RIGHT_1: RQ10.5}}

connections:
  approach.END: cross.BOTTOM_1
  cross.LEFT_1: crossing.BEGIN
  cross.RIGHT_1: crossing.BEGIN
  cross.TOP_1: onward.BEGIN
  onward.END: exit.BOTTOM_1
  exit.LEFT_1: country.BEGIN
  exit.RIGHT_1: country.BEGIN
  exit.TOP_1: beyond.BEGIN
  crossing.END: approach.BEGIN
  beyond.END: approach.BEGIN

rules:
  - {enter: cross, say: "Turn left, by the loop, or go straight on."}
