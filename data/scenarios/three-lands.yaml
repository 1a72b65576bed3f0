# Farmland, forest and a village, 500 m of each, again and again. `roadloom bench view` drives it.
roadloom: 1
name: Three lands
start: {node: fields, speed: 100 km/h}
defaults: {landscape: {altitude: [10, 30], offset: [0, 6]}}

courses:
  fields:
    path: [{straight: 200}, {left: 14 deg, radius: 800, transition: 105}]
    elevation: [[0, 0], [500, 6]]
  forest:
    path: [{right: 24 deg, radius: 650, transition: 150}, {straight: 78}]
    landscape: {type: forested, altitude: [25, 50]}
  village:
    path: [{straight: 250}, {left: 10 deg, radius: 600}, {straight: 146}]
    elevation: [[0, 0], [500, -6]]
    speed_limit: 70 km/h
    landscape: {type: inhabited, altitude: [2, 8], offset: [0, 1]}

connections:
  fields.END: forest.BEGIN
  forest.END: village.BEGIN
  village.END: fields.BEGIN
