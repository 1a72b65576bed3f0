# Birds over fields and woods, cattle and sheep on the meadows, and deer among the trees.
roadloom: 1
name: Countryside
start: {node: fields, s: 100, speed: 80 km/h}
crowds: {birds: 2000, herds: 2}
defaults: {speed_limit: 80 km/h, landscape: {altitude: [10, 25], offset: [0, 4]}}

courses:
  fields:
    path: [{straight: 900}, {left: 25 deg, radius: 900, transition: 110}, {straight: 1100}]
    elevation: [[0, 0], [2500, 20]]
  forest:
    path: [{right: 25 deg, radius: 700, transition: 120}, {straight: 600}]
    elevation: [[0, 0], [1000, -20]]
    landscape: {type: forested, altitude: [20, 40]}

connections:
  fields.END: forest.BEGIN
  forest.END: fields.BEGIN
