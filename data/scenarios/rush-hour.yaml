# An endless motorway in dense traffic. In the fog bank, everybody keeps more distance.
roadloom: 1
name: Rush hour
start: {node: clear, s: 50, speed: 90 km/h}
defaults: {cross_section: RQ35.5, speed_limit: 120 km/h}
traffic: {density: 14, trucks: 12%}

courses:
  clear: {path: [{random: 5 km, design_speed: 120 km/h}]}
  foggy: {path: [{random: 3 km, design_speed: 120 km/h}], speed_limit: 80 km/h, landscape: forested}

connections:
  clear.END: foggy.BEGIN
  foggy.END: clear.BEGIN

rules:
  - {enter: foggy, weather: {fog: 200 m, over: 15 s}, traffic: {stopping_distance: 45 m}}
  - {leave: foggy, weather: {fog: none, over: 15 s}, traffic: {stopping_distance: 27 m}}
