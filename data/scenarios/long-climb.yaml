# A country road without an end. Every piece has bends of its own and lies 20 m higher than the last.
# `roadloom bench` drives it.
roadloom: 1
name: The long climb
start: {node: climb, speed: 100 km/h}

courses:
  climb:
    path:
      - {random: 3000, design_speed: 100 km/h}
    elevation: [[0, 0], [3 km, 20]]
    landscape:
      ripple: [1, 3]
      left: {type: forested, altitude: [20, 60], offset: [0, 15]}
      right: {type: farmed, altitude: [5, 25], offset: [-5, 5]}

connections:
  climb.END: climb.BEGIN
