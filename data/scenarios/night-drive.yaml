# A dull road at night. It ends once the driver weaves half as much again as in their own first minutes,
# or keeps leaving the lane, and at the latest after 90 minutes.
roadloom: 1
name: A monotonous night drive
visibility: 600
window: 3 min
start: {node: plain, speed: 90 km/h}
weather: {time_of_day: 02:30}
defaults:
  speed_limit: 90 km/h
  landscape: {type: farmed, width: 150, altitude: [1, 3]}

courses:
  plain:
    path:
      - {straight: 3 km}
      - {left: 8 deg, radius: 3000}
      - {straight: 2 km}
      - {right: 8 deg, radius: 3000}

connections:
  plain.END: plain.BEGIN

variables: {baseline: 0}
rules:
  - {enter: plain, once: true, mark: fresh}
  - {when: time > 5 min, set: {baseline: sdlp}, mark: monotony}
  - {when: baseline > 0 and sdlp > 1.5 * baseline and sdlp > 0.2, mark: weaving, stop: true}
  - {when: time > 5 min and lane_departures >= 25, mark: leaving_the_lane, stop: true}
  - {when: time > 90 min, mark: awake, stop: true}
