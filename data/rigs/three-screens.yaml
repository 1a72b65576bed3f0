# Three 55-inch screens, edge to edge on half a hexagon: 180 degrees. docs/rigs.md explains the keys.
screens:
  left: {size: [1.218, 0.685], centre: [0.5274, 0.9135, 0], yaw: 60 deg}
  front: {size: [1.218, 0.685], centre: [1.0548, 0, 0]}
  right: {size: [1.218, 0.685], centre: [0.5274, -0.9135, 0], yaw: -60 deg}

mirrors:
  left: {screen: left, at: [0.32, -0.2], size: [0.24, 0.15]}
  centre: {screen: front, at: [0.4, 0.27], size: [0.34, 0.1]}
  right: {screen: right, at: [0, -0.16], size: [0.22, 0.14]}
