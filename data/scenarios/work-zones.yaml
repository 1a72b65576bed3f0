# A motorway with a broken-down van, lost cargo and a closed lane, then a country road with one-way working.
roadloom: 1
name: Work zones
start: {node: motorway, s: 30, speed: 100 km/h}
visibility: 1200
traffic: {density: 8, trucks: 12%}

courses:
  motorway:
    path: [{straight: 1200}, {left: 25 deg, radius: 1500, transition: 150}, {straight: 1400}]
    cross_section: RQ29.5
    speed_limit: 120 km/h
    closed:
      - {lane: [-4, -6], from: 1900, to: 2400, speed_limit: 80 km/h} # the outer lane and the hard shoulder
      - {lane: 3, from: 700, to: 1000} # the inner lane of the other direction
    objects:
      - {type: van, s: 450, lane: -6, offset: -0.2, hazard_lights: true, triangle: 100}
      - {type: cargo, s: 950, lane: -3, heading: 25 deg}
      - {type: truck, s: 2100, lane: -4, offset: -0.6, hazard_lights: true} # the workers'
  country_road:
    path: [{straight: 700}, {right: 20 deg, radius: 500, transition: 70}, {straight: 600}]
    speed_limit: 70 km/h
    closed: [{lane: -1, from: 450, to: 510, speed_limit: 50 km/h, green: 20 s}]
    objects:
      - {type: pothole, s: 900, lane: -1, offset: -0.8, every: 35, to: 1005}
      - {type: hump, s: 1250}

areas:
  narrowing: {template: transition, ports: {BOTTOM_1: RQ29.5, TOP_1: RQ10.5}, speed_limit: 80 km/h}

connections:
  motorway.END: narrowing.BOTTOM_1
  narrowing.TOP_1: country_road.BEGIN

rules:
  - {when: obstacle_collisions > 0, mark: hit something, once: true}
  - {pass: {node: country_road, s: 1350}, stop: true}
