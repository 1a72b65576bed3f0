eye: [0.1, 0.37, 1.25]
speedometer: mph
screens:
  left: {size: [1.2, 0.7], centre: [0.5, 0.9, 0], yaw: 60 deg, pitch: 1 deg, roll: 1 deg, window: {x: [0 %, 50 %], y: [0 %, 100 %]}}
  front: {size: [1.2, 0.7], centre: [1.05, 0, 0], window: {x: [50 %, 100 %], y: [0 %, 100 %]}}
mirrors:
  left: {screen: left, at: [0.2, -0.2], size: [0.2, 0.12], eye: [0.7, 1, 1.05], yaw: 170 deg, pitch: -2 deg, angle: 28 deg}
  centre: {screen: front, at: [0.4, 0.27], size: [0.34, 0.1]}
  right: {screen: front, at: [0.45, -0.2], size: [0.2, 0.12]}
