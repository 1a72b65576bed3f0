# Dense traffic on a motorway that loses a lane, has road works, and then a crate in the fast lane.
roadloom: 1
name: Merging
visibility: 800
defaults: {cross_section: RQ29.5, speed_limit: 100 km/h}
traffic: {density: 22, trucks: 15%}
start: {node: wide, s: 100, speed: 80 km/h}

courses:
  wide:
    path: [{straight: 1200}, {left: 10 deg, radius: 2000}, {straight: 600}]
    stretches: [{from: 300, to: 1300, add: driving}]
  works:
    path: [{straight: 2200}]
    closed: [{lane: -4, from: 1000, to: 1500, speed_limit: 60 km/h}]
  crate:
    path: [{right: 10 deg, radius: 2000}, {straight: 1500}]
    objects: [{type: cargo, s: 1000, lane: -3, heading: 20 deg}]

connections:
  wide.END: works.BEGIN
  works.END: crate.BEGIN
  crate.END: wide.BEGIN
