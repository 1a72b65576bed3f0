# A test from an OpenSCENARIO file becomes a trial. The road between leads back to it until each of its four cells is met.
roadloom: 1
name: A standard test as a trial
visibility: 500
start: {node: between, s: 30, speed: 50 km/h}
defaults: {cross_section: street, speed_limit: 50 km/h}
traffic: none

maps:
  test:
    file: ../openscenario/lead-brakes-variation.xosc
    trial: true
    onset: Brake

courses:
  between:
    path: [{straight: 300}, {left: 15 deg, radius: 400, transition: 60}, {right: 15 deg, radius: 400, transition: 60}, {straight: 300}]

connections:
  between.END: test.1_BEGIN
  test.1_END: between.BEGIN
