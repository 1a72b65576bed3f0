# Every key of the format's first version. Whatever the traffic does, the route is the same.
roadloom: 1
name: Version 1
seed: 11
visibility: 200 m
drive_on: right
window: 30 s
weather: {time_of_day: 9:30, fog: 2 km, headlights: on}
start: {node: street, s: 40, lane: -1, speed: 50 km/h}
defaults:
  cross_section: RQ9.5
  speed_limit: 80 km/h
  landscape: {type: farmed, altitude: [1, 3], ripple: [1, 2], offset: 0, width: 80}
traffic: {density: 6, trucks: 10%, model: idm, stopping_distance: 40}
crowds: {pedestrians: 0, birds: 20, herds: 6}

cross_sections:
  walled:
    centre_marking: double_solid
    both:
      - {type: driving, width: 3, marking: solid}
      - {type: shoulder, width: 1.5, barrier: guardrail}
  lopsided:
    left:
      - {type: median, width: 1}
      - {type: driving, width: 3.25, marking: none}
      - {type: edge, width: 0.25}
      - {type: verge, width: 1, barrier: noise_barrier}
    right:
      - {type: driving, width: 3.25, marking: dashed}
      - {type: cycling, width: 1.5}
      - {type: parking, width: 2}
      - {type: pavement, width: 2, barrier: none}
land_types: {vineyard: vineyard.yaml}

variables: {level: 1, nodes_left: 0, bend: 300 m, alert: true}
staircases:
  braking: {start: 4, step: [1, 0.5], down: 1, up: 1, harder: lower, limits: [1, 8], discard: 0}

courses:
  street:
    path: [{straight: 240}]
    cross_section: street
    speed_limit: 50 km/h
    landscape: {left: inhabited, right: {type: vineyard, altitude: 2}}
    crowds: {pedestrians: 20 * level}
    objects:
      - {type: sign, text: Market, s: 120, d: 1, side: right}
      - {model: shed.obj, s: 150, d: 12, side: left, heading: 30 deg, radius: 5}
    actors:
      child: {type: pedestrian, at: 150, gap: 3 s, from: right, speed: 1.5 m/s, early: 1 s, react_within: 3 s}
  alley: {path: [{straight: 400}], cross_section: street, traffic: none, crowds: none}
  yard: {path: [{straight: 400}], cross_section: street}
  hill:
    path: [{straight: 40}, {random: 500, design_speed: 60 km/h}]
    elevation: [[0, 0], [300, 6]]
    fog: 400 m
  flat: {path: [{random: 1 km, design_class: EKA 3}], design_class: EKA 3, bank: none}
  bends:
    path:
      - {straight: 100}
      - {left: 20 deg, radius: bend, transition: 50}
      - {right: 20 deg, radius: 300, transition: 50}
      - {clothoid: 80, to_radius: -400}
      - {arc: 60, radius: -400}
      - {clothoid: 80}
      - {through: [[100, 3], [200, 0]]}
    bank: auto
    landscape:
      type: bare
      height_curves: [{s: 0, a1: 1, f1: 0.05, a2: 4, f2: 0.008, offset: 1, smoothing: 60}]
    actors:
      deer: {type: animal, animal: deer, at: 400, waits: true}
      cow: {type: animal, animal: cow, appears: true}
  trial:
    path: [{straight: 2.4 km}]
    design_speed: 80 km/h
    bank: [[0, 0], [200, 2 %], [400, 0]]
    landscape: forested
    traffic: {density: 2 * level, trucks: 0}
    actors:
      lead: {type: lead, at: 900, gap: 2 s, tolerance: 0.2 s, brake: braking, down_to: 30 km/h, for: 2 s, vehicle: van}
      convoy: {type: oncoming, at: 1500, count: 3, spacing: 2 s, speed: 60 km/h, vehicle: truck}
      wreck: {type: broken_down, at: 2100, for: 5 s, vehicle: estate}
  motorway:
    path: [{straight: 1500}]
    cross_section: RQ20
    actors:
      cutter: {type: cut_in, at: 1100, from: left, over: 2 s, vehicle: hatchback}
  slip: {path: [{straight: 300}], cross_section: ramp}
  lane: {path: [{straight: 300}], cross_section: walled}
  avenue: {path: [{straight: 300}], cross_section: lopsided}
  goal: {path: [{straight: 600}], cross_section: RQ20}

areas:
  market:
    template: crossroads
    size: [40, 40]
    cross_section: street
    speed_limit: 50 km/h
    landscape: inhabited
    control: {priority: [BOTTOM_1, TOP_1]}
    traffic: {density: 3}
    crowds: {pedestrians: 5}
    fog: none
    actors:
      runner: {type: crossing, from: RIGHT_1, to: LEFT_1, early: 2 s, speed: 30 km/h, vehicle: saloon}
  way_out: {template: transition, ports: {BOTTOM_1: street}}
  way_in: {template: transition, ports: {TOP_1: street}}
  widening: {template: transition, ports: {BOTTOM_1: street, TOP_1: RQ20}}
  exit: {template: off_ramp, cross_section: RQ20, ports: {TOP_2: {at: 30}}}
  fork:
    size: [60, 120]
    ports:
      BOTTOM_1: {at: 0, cross_section: ramp}
      TOP_1: {at: -15, cross_section: ramp}
      TOP_2: {at: 15, cross_section: ramp}
    lanes:
      - {from: BOTTOM_1, to: TOP_1}
      - {from: BOTTOM_1, to: TOP_2, lanes: [1, 1], through: [[5, 0]], yield: true}
    control: none
  # No road leads to these.
  entry: {template: on_ramp, cross_section: RQ29.5}
  ring: {template: roundabout}
  lights: {template: t_junction, control: signals}
  stops: {template: t_junction, control: all_way_stop}
  equals: {template: t_junction, control: right_before_left}

maps:
  town: {file: town.xodr, landscape: inhabited, traffic: {density: 4}, crowds: {pedestrians: 10}, fog: 1 km}
  twin: town.xodr

connections:
  street.END: market.BOTTOM_1
  market.LEFT_1: {choose: shuffle, among: [alley.BEGIN, yard.BEGIN]}
  market.RIGHT_1:
    choose: random
    among: [alley.BEGIN, {to: yard.BEGIN, weight: 2, when: level > 0}]
  market.TOP_1: way_out.BOTTOM_1
  way_out.TOP_1:
    - {to: flat.BEGIN, when: level > 5 or before.hill > 0}
    - {to: hill.BEGIN}
  hill.END: {choose: cycle, among: [bends.BEGIN, flat.BEGIN]}
  flat.END: {choose: first, among: [bends.BEGIN]}
  bends.END: {choose: latin_square, among: [trial.BEGIN, trial.END]}
  trial.END: {to: way_in.BOTTOM_1, when: alert}
  way_in.TOP_1: town.1_BEGIN
  town.1_END: widening.BOTTOM_1
  widening.TOP_1: motorway.BEGIN
  motorway.END: exit.BOTTOM_1
  exit.TOP_1: goal.BEGIN
  exit.TOP_2: slip.BEGIN
  slip.END: fork.BOTTOM_1

rules:
  - {pass: {node: street, s: 60}, say: Go straight on., mark: told}
  - {leave: street, set: {nodes_left: nodes_left + 1}}
  - {enter: hill, weather: {time_of_day: 19:00, fog: none, headlights: auto, over: 5 s}}
  - {enter: bends, traffic: {model: mcgregor, stopping_distance: 60}, stage: deer}
  - {leave: bends, release: deer, traffic: {model: idm}}
  - {after: lead, answer: {braking: reaction_time < 1.5 s}}
  - {pass: {node: town, road: 1, s: 100}, when: visits.town == 1, set: {level: "max(level, 2 ^ 2 - abs(-1))"}}
  - {when: time > 2 s and odometer >= 10 m and not speed < 0, mark: under_way, once: true}
  - when: >-
      min(headway, ttc, tlc) < -1 or abs(lane_offset) + sdlp > 1 km or mean_speed > 400 mph or reversal_rate < 0
      or lane_departures + collisions < 0 or braking.trials + braking.reversals + braking.threshold < 0
    mark: never
  - {enter: goal, stop: true}
