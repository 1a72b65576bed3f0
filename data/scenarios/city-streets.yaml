# A city: closed fronts hide the side roads of a skew junction, a street winds uphill, and a train closes a level
# crossing as the driver comes.
roadloom: 1
name: City streets
seed: 4
visibility: 500
start: {node: high_street, s: 20, speed: 40 km/h}
defaults:
  cross_section: street
  speed_limit: 50 km/h
  landscape: {type: city, altitude: [0, 2], width: 200}
traffic: {density: 6}
crowds: {pedestrians: 60}

courses:
  high_street: {path: [{straight: 200}]}
  side_street: {path: [{straight: 400}]}
  hill:
    path: [{straight: 60}, {left: 50 deg, radius: 80}, {right: 50 deg, radius: 120}, {straight: 120}]
    elevation: [[40, 0], [300, 9]]
  station_road:
    path: [{straight: 700}]
    level_crossings: [{s: 300}]

areas:
  corner:
    template: crossroads
    control: right_before_left
    ports: {LEFT_1: {angle: 65 deg}, RIGHT_1: {angle: -115 deg}}

connections:
  high_street.END: corner.BOTTOM_1
  corner.LEFT_1: side_street.BEGIN
  corner.RIGHT_1: side_street.BEGIN
  corner.TOP_1: hill.BEGIN
  side_street.END: side_street.BEGIN
  hill.END: station_road.BEGIN
  station_road.END: high_street.BEGIN

rules:
  - {pass: {node: station_road, s: 150}, signal: {node: station_road, light: crossing, show: red, for: 30 s}}
