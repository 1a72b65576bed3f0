# A 55-inch screen, 85 cm in front of the eye. docs/rigs.md explains the keys.
screens:
  front: {size: [1.218, 0.685], centre: [0.85, 0, 0]}

mirrors:
  left: {at: [-0.51, -0.13], size: [0.17, 0.11]}
  centre: {at: [0.2, 0.28], size: [0.28, 0.08]}
  right: {at: [0.51, -0.11], size: [0.17, 0.11]}
