# Four hazards in a street with parked cars. Do drivers brake sooner when they have more warning?
roadloom: 1
name: Hazards in town
visibility: 300
start: {node: outskirts, speed: 50 km/h}
defaults: {cross_section: street, speed_limit: 50 km/h, landscape: {type: inhabited}}
traffic: {density: 6}
crowds: {pedestrians: 15}

design:
  within: {hazard: [child, door, car, cyclist], warning: [2 s, 3 s]}
  order: latin_square
  catch: 1

courses:
  outskirts: {path: [{straight: 500}]}
  street:
    trial: true
    path: [{random: 350}, {straight: 450}]
    stretches: [{from: 300, to: 720, add: cycling}]
    parking: [{from: 320, to: 700, occupancy: 50%}]
    actors:
      child: {type: hidden_child, at: 560, gap: warning, only_if: hazard == child}
      door: {type: opening_door, at: 560, gap: warning, only_if: hazard == door}
      car: {type: pull_out, at: 560, gap: warning, only_if: hazard == car}
      cyclist: {type: cyclist, at: 450, gap: warning, only_if: hazard == cyclist}

connections:
  outskirts.END: street.BEGIN
  street.END: street.BEGIN

session:
  start:
    - {title: Welcome, page: Drive through the town at about 50 km/h as you usually would. Press Enter to begin.}
  end:
    - {title: Thank you, page: The drive is over., for: 5 s}
