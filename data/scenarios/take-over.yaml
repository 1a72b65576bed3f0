# The car drives itself on a motorway until a broken-down van blocks its lane. How do the time budget and a task in
# hand change the take-over?
roadloom: 1
name: Take-over
visibility: 800
start: {node: warm_up, speed: 120 km/h}
defaults: {cross_section: RQ29.5, speed_limit: 120 km/h}
traffic: {density: 4}

design:
  within: {budget: [5 s, 8 s], task: [none, memory]}
  practice: {trials: 1, with: {budget: 8 s, task: none}}
  window: [0 s, 12 s]

automation:
  mode: full
  request: {show: Please take over}

courses:
  warm_up: {path: [{straight: 600}]}
  blocked:
    trial: true
    path: [{random: 900}, {straight: 1100}]
    objects: [{type: van, s: 1500, lane: -4, hazard_lights: true}]

connections:
  warm_up.END: blocked.BEGIN
  blocked.END: blocked.BEGIN

tasks:
  digits: {type: n_back, n: 1, when: task == memory and automation.mode > 0}

rules:
  - {trial: start, automation: full, take_over: {budget: budget}}
  - {after: take_over, delay: 10 s, say: Press E to switch the automation on again.}

session:
  start:
    - title: Welcome
      page: >-
        This car drives itself. When it asks you to take over, steer or brake, and pass what is in your way.
        Press Enter to turn a page.
    - page: On some stretches you will hear digits. Press the space bar when a digit is the same as the one before.
  end:
    - {title: Thank you, page: The drive is over., for: 5 s}
