# A country road leads into a village that an OpenDRIVE file describes, and later into the same village again.
roadloom: 1
name: The village again
visibility: 800
start: {node: country, s: 30, speed: 70 km/h}
defaults: {cross_section: RQ9.5, speed_limit: 80 km/h}

maps:
  village: {file: ../maps/village.xodr}

courses:
  country:
    path: [{straight: 300}, {left: 20 deg, radius: 500, transition: 100}, {right: 20 deg, radius: 500, transition: 100}, {straight: 600}]
    elevation: [[0, 0], [600, 10], [1400, 2]]

areas:
  way_in: {template: transition, ports: {BOTTOM_1: RQ9.5, TOP_1: street}}
  way_out: {template: transition, ports: {BOTTOM_1: street, TOP_1: RQ9.5}}

connections:
  country.END: way_in.BOTTOM_1
  way_in.TOP_1: village.1_BEGIN
  village.2_END: way_out.BOTTOM_1
  way_out.TOP_1: country.BEGIN
