# A country road with a climbing lane and blind crests, then a high street with parking, a bus stop and a cycle lane.
roadloom: 1
name: Changing lanes
start: {node: pass, s: 30, speed: 80 km/h}
visibility: 1200
traffic: {density: 6, trucks: 10%}

courses:
  pass:
    path:
      - {straight: 1400}
      - {left: 35 deg, radius: 500, transition: 80}
      - {straight: 700}
      - {right: 35 deg, radius: 500, transition: 80}
      - {straight: 700}
    elevation: [[0, 0], [1100, 30], [2300, 12], [3500, 16]]
    stretches:
      - {from: 300, to: 900, add: driving} # the climbing lane
      - {from: 1100, overtaking: by_sight}
      - {from: -400, speed_limit: 70 km/h}
      - {from: -220, to: -180, add: median, side: both, width: 1.25} # an island slows traffic before the town
  high_street:
    path: [{straight: 500}, {left: 20 deg, radius: 400}, {straight: 500}]
    cross_section: street
    speed_limit: 50 km/h
    landscape: {type: inhabited, altitude: [0, 2]}
    crowds: {pedestrians: 30}
    stretches:
      - {from: 40, to: 450, add: cycling}
      - {from: 560, to: 660, width: 2.75, speed_limit: 30 km/h}
      - {from: 760, to: 1050, add: bus}
    parking:
      - {from: 60, to: 420, occupancy: 75%}
      - {from: 120, to: 200, side: left, bays: perpendicular}
    bus_stops:
      - {s: 260, bay: true}
      - {s: 900, side: both}

areas:
  edge_of_town:
    template: transition
    ports: {BOTTOM_1: RQ10.5, TOP_1: street}
    speed_limit: 50 km/h

connections:
  pass.END: edge_of_town.BOTTOM_1
  edge_of_town.TOP_1: high_street.BEGIN
