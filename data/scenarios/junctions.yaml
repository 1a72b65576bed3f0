# Three junctions in a row: a skew crossroads with turn lanes and refuges on a hillside, a five-way junction where the
# priority road bends, and a roundabout of two lanes.
roadloom: 1
name: Junctions
seed: 4
visibility: 400
start: {node: approach, s: 50, speed: 40 km/h}
defaults:
  cross_section: street
  speed_limit: 50 km/h
  landscape: {type: inhabited, width: 80, altitude: [0, 2]}
traffic: {density: 5}
crowds: {pedestrians: 30}

courses:
  approach: {path: [{straight: 300}]}
  high_street: {path: [{straight: 350}]}
  station_road: {path: [{straight: 350}]}
  hill_street: {path: [{straight: 100}, {left: 70 deg, radius: 120}, {straight: 900}]}
  mill_street: {path: [{straight: 100}, {right: 30 deg, radius: 200}, {straight: 900}]}
  side_street: {path: [{straight: 1000}]}

areas:
  skew:
    template: crossroads
    slope: [1%, 3%]
    zebra: true
    control: {priority: [BOTTOM_1, TOP_1]}
    ports:
      BOTTOM_1: {turn_lanes: {left: 40, right: 25}, island: true}
      LEFT_1: {angle: 60 deg}
      TOP_1: {turn_lanes: left, island: true}
      RIGHT_1: {angle: -105 deg}
  star:
    template: junction
    arms: 5
    control: {priority: [BOTTOM_1, TOP_1]}
  circle:
    template: roundabout
    arms: 3
    ring_lanes: 2
    island: true
    zebra: true

connections:
  approach.END: skew.BOTTOM_1
  skew.LEFT_1: hill_street.BEGIN
  skew.TOP_1: high_street.BEGIN
  skew.RIGHT_1: mill_street.BEGIN
  high_street.END: star.BOTTOM_1
  star.LEFT_1: side_street.BEGIN
  star.TOP_1: station_road.BEGIN
  star.TOP_2: side_street.BEGIN
  star.RIGHT_1: side_street.BEGIN
  station_road.END: circle.BOTTOM_1
  circle.LEFT_1: side_street.BEGIN
  circle.RIGHT_1: side_street.BEGIN
