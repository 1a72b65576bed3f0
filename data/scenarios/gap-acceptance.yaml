# The driver crosses a major road through a stream whose gaps grow. Do they take shorter gaps before fast vehicles, and
# after a long wait?
roadloom: 1
name: Gap acceptance
visibility: 400
start: {node: road, speed: 70 km/h}
defaults: {speed_limit: 70 km/h, landscape: farmed}
traffic: {density: 4}

design:
  within: {pace: [50 km/h, 70 km/h], step: [0.5 s, 1 s]}
  practice: {trials: 1, with: {pace: 50 km/h, step: 1 s}}

courses:
  road: {path: [{straight: 1 km}]}

areas:
  crossing:
    trial: true
    template: crossroads
    control: {priority: [LEFT_1, RIGHT_1]}
    actors:
      cars:
        type: stream
        from: LEFT_1
        speed: pace
        gaps: [2 s, 3 s, 3 s + step, 3 s + 2 * step, 3 s + 3 * step, 3 s + 4 * step, 3 s + 6 * step, 12 s]

connections:
  road.END: crossing.BOTTOM_1
  crossing.TOP_1: road.BEGIN
  crossing.LEFT_1: road.BEGIN    # a wrong turn also leads to the next trial
  crossing.RIGHT_1: road.BEGIN

session:
  start:
    - title: Welcome
      page: >-
        Go straight on at every junction. Stop at the line, and cross as soon as you think it safe.
        Press Enter to turn a page.
  end:
    - {title: Thank you, page: The drive is over., for: 5 s}
