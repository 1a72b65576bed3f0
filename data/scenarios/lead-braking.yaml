# A lead car brakes, again and again. A staircase looks for the gentlest braking that the driver answers in time.
roadloom: 1
name: Lead-car braking on a staircase
visibility: 800
start: {node: warm_up, s: 20, speed: 90 km/h}
defaults: {speed_limit: 90 km/h}
traffic: {density: 8}

staircases:
  braking: {start: 5, step: [1, 0.5, 0.25], down: 2, up: 1, limits: [0.5, 8]}   # m/s²

courses:
  warm_up: {path: [{random: 1200}]}
  trial:
    path: [{random: 1000}, {straight: 1000}]
    actors:
      lead: {type: lead, at: 1400, gap: 1.8 s, brake: braking, for: 2 s, react_within: 3 s}

connections:
  warm_up.END: trial.BEGIN
  trial.END: trial.BEGIN

rules:
  - {enter: warm_up, say: Follow the car ahead.}
  - {after: lead, answer: {braking: reaction_time < 1.5 s}}
  - {leave: trial, when: braking.reversals >= 8 or visits.trial >= 24, stop: true}
