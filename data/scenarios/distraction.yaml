# Does a spoken memory task slow the reaction to a lead car that brakes? Two factors within participants, in a Latin square.
roadloom: 1
name: Distraction and a braking lead car
visibility: 800
start: warm_up
defaults: {speed_limit: 80 km/h}
traffic: {density: 6}

design:
  within: {gap: [1.5 s, 2.5 s], task: [none, memory]}
  order: latin_square
  practice: {trials: 3, with: {gap: 2.5 s, task: memory}, until: digits.score >= 70% and reaction_time < 2.5 s}
  catch: 1

courses:
  warm_up: {path: [{random: 900}]}
  hazard:
    trial: true
    path: [{random: 700}, {straight: 900}]
    actors:
      lead: {type: lead, at: 1150, gap: gap, brake: 5, for: 2 s}
  rest: {path: [{random: 500}]}

connections:
  warm_up.END: hazard.BEGIN
  hazard.END: rest.BEGIN
  rest.END: hazard.BEGIN

buttons:
  respond: {key: space, wheel: 4}
  match: {key: m, wheel: 5}

tasks:
  detection: {type: drt}
  digits: {type: n_back, n: 1, button: match, when: task == memory}

session:
  start:
    - title: Welcome
      page: >-
        Follow the car ahead at about 80 km/h, and brake when it does.
        Press Enter to turn a page.
    - title: Two more tasks
      page: >-
        Whenever a red dot lights up, press the space bar at once.
        On some stretches you will hear digits. Press M when a digit is the same as the one before.
    - title: Questions
      page: Answer with a digit, or choose with Page Up and Page Down and confirm with Enter.
    - page: First you will practise. Drive off when this page has gone.
  after_practice:
    - page: The practice is over. From here on it counts.
  after_trial:
    - {ask: effort, driving: true, when: not trial.practice}
  end:
    - {ask: tlx}
    - {title: Thank you, page: The drive is over., for: 5 s}

scales:
  effort:
    range: [1, 7]
    items:
      demand: {text: "How demanding was the last stretch?", low: Not at all, high: Very}
