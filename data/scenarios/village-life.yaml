# A village with people and a crossroads, then fields and a wood with herds and birds. A pedestrian steps out in the
# village, and a deer runs across in the wood.
roadloom: 1
name: Village life
seed: 2
visibility: 1 km
start: {node: high_street, s: 20, speed: 40 km/h}
defaults:
  cross_section: street
  speed_limit: 50 km/h
  landscape: {type: inhabited, altitude: [0, 3]}
traffic: {density: 5}
crowds: {pedestrians: 60, birds: 2000, herds: 2}

courses:
  high_street: {path: [{straight: 250}]}
  side_street: {path: [{straight: 150}, {random: 2 km, design_speed: 60 km/h}]}
  school_road:
    path: [{straight: 500}]
    actors:
      pupil: {type: pedestrian, at: 300, gap: 3 s}
  fields:
    path: [{random: 2 km}]
    cross_section: RQ9.5
    speed_limit: 80 km/h
    landscape: {type: farmed, altitude: [5, 15]}
  wood:
    path: [{straight: 1200}]
    cross_section: RQ9.5
    speed_limit: 80 km/h
    landscape: {type: forested, altitude: [5, 15]}
    actors:
      deer: {type: animal, at: 700, gap: 3 s, from: left}

areas:
  market: {template: crossroads, control: signals}
  way_out: {template: transition, ports: {TOP_1: RQ9.5}}
  way_in: {template: transition, ports: {BOTTOM_1: RQ9.5}}

connections:
  high_street.END: market.BOTTOM_1
  market.LEFT_1: side_street.BEGIN
  market.RIGHT_1: side_street.BEGIN
  market.TOP_1: school_road.BEGIN
  side_street.END: school_road.BEGIN
  school_road.END: way_out.BOTTOM_1
  way_out.TOP_1: fields.BEGIN
  fields.END: wood.BEGIN
  wood.END: way_in.BOTTOM_1
  way_in.TOP_1: high_street.BEGIN
