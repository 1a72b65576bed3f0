# The road grows harder for as long as the driver keeps the lane well, and easier when they weave.
# A bend is fixed about 700 m ahead, so the straight after each trial gives its result time to count.
roadloom: 1
name: Workload that adapts to lane keeping
visibility: 500
window: 40 s
start: {node: rest, speed: 80 km/h}
defaults:
  speed_limit: 80 km/h
  landscape: {type: forested, width: 100, altitude: [5, 15]}

variables: {radius: 700}

courses:
  rest: {path: [{straight: 900}]}
  bends:
    path:
      - {left: 25 deg, radius: radius, transition: 50}
      - {right: 50 deg, radius: radius, transition: 50}
      - {left: 25 deg, radius: radius, transition: 50}
      - {straight: 300}

connections:
  rest.END: bends.BEGIN
  bends.END: rest.BEGIN

rules:
  - {leave: bends, when: sdlp < 0.25, set: {radius: "max(radius * 0.75, 150)"}, mark: harder}
  - {leave: bends, when: sdlp >= 0.25, set: {radius: "min(radius * 1.3, 900)"}, mark: easier}
  - {leave: bends, when: visits.bends >= 8, stop: true}
