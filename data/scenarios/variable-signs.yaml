# A British motorway. As the driver comes, its gantries bring the limit down and close a lane. Direction signs follow.
roadloom: 1
name: Variable signs
country: uk
visibility: 1 km
start: {node: motorway, s: 50, speed: 70 mph}
defaults: {cross_section: RQ35.5, speed_limit: 70 mph, landscape: farmed}
traffic: {density: 8}
variables: {slow: 40 mph}

courses:
  motorway:
    path:
      - {straight: 1200}
      - {left: 15 deg, radius: 2000, transition: 150}
      - {straight: 2500}
    gantries:
      first: {s: 600, text: "KEEP YOUR DISTANCE"}
      second: {s: 1400}
      third: {s: 2200}
      last: {s: 3000}
    signs:
      - {s: 250, sign: [slippery, plate], text: For 2 miles, side: both}
      - s: 3500
        directions:
          - {to: [London, Reading]}
          - {to: Swindon, arrow: bear_left}
      - s: 4000
        overhead: true
        directions:
          - {to: Swindon, arrow: bear_left}
          - {to: [London, Reading], arrow: down}

rules:
  - pass: {node: motorway, s: 300}
    gantry:
      - {node: motorway, name: first, limit: 60 mph, warning: queue, text: "QUEUE AHEAD"}
      - {node: motorway, name: second, limit: slow + 10 mph, warning: danger, text: "LANE CLOSED\nKEEP RIGHT"}
      - {node: motorway, name: third, limit: slow, closed: 5}
  - {pass: {node: motorway, s: 4200}, stop: true}
