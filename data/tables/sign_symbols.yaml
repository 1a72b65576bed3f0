# The colours and symbols that every country's file may use. See docs/signs.md.
# All are drawn for Roadloom, and only resemble the official ones. A pictogram fills the square from -1 to 1.
colours:
  white: f6f6f2
  black: "101010"
  grey: 8c8e90
  red: c8161e
  blue: 1054a8
  yellow: fac814
  orange: f58220
  green: "006b4a"
  brown: 6b3f22
  unlit: "060607"
  lit_white: fffff0
  lit_red: ff2a1e
  lit_amber: ffb428
  lit_green: 1eb446

symbols:
  # Plates
  triangle:
    - {polygon: 3, radius: 0.57, at: [0, -0.28], colour: white}
    - {polygon: 3, radius: 0.545, at: [0, -0.28], colour: red}
    - {polygon: 3, radius: 0.36, at: [0, -0.28], colour: white}
  red_ring: [{disc: 0.98, colour: white}, {disc: 0.95, colour: red}, {disc: 0.72, colour: white}]
  blue_disc: [{disc: 0.98, colour: white}, {disc: 0.93, colour: blue}]
  white_disc: [{disc: 0.98, colour: white}, {disc: 0.95, colour: black}, {disc: 0.92, colour: white}]
  blue_square: [{box: [2, 2], round: 0.12, colour: white}, {box: [1.9, 1.9], round: 0.08, colour: blue}]
  octagon: [{polygon: 8, radius: 0.96, colour: white}, {polygon: 8, radius: 0.89, colour: red}]
  diamond: # in the colour that it is given
    - {box: [1.47, 1.47], round: 0.1, turn: 45 deg}
    - {box: [1.42, 1.42], round: 0.08, turn: 45 deg, colour: black}
    - {box: [1.35, 1.35], round: 0.05, turn: 45 deg}
  upright: # four wide and five high
    - {box: [1.6, 2], round: 0.12, colour: white}
    - {box: [1.53, 1.93], round: 0.09, colour: black}
    - {box: [1.45, 1.85], round: 0.06, colour: white}
  plate: # twice as wide as high
    - {box: [4, 2], round: 0.16, colour: white}
    - {box: [3.88, 1.88], round: 0.12, colour: black}
    - {box: [3.76, 1.76], round: 0.08, colour: white}

  # Pictograms
  arrow: {line: [[0, -1], [0, 1]], width: 0.3, head: 0.9}
  saltire: [{line: [[-1, -1], [1, 1]], width: 0.4}, {line: [[1, -1], [-1, 1]], width: 0.4}]
  bar: {line: [[-0.65, -0.65], [0.65, 0.65]], width: 0.045}
  bars:
    - {symbol: bar}
    - {symbol: bar, at: [-0.06, 0.06]}
    - {symbol: bar, at: [0.06, -0.06]}
    - {symbol: bar, at: [-0.12, 0.12]}
    - {symbol: bar, at: [0.12, -0.12]}
  circling_arrow:
    - {arc: 0.58, from: 44 deg, to: 113 deg, width: 0.14}
    - {polygon: 3, radius: 0.12, at: [-0.278, 0.509], turn: 118.6 deg}
  circling: # anticlockwise
    - {symbol: circling_arrow}
    - {symbol: circling_arrow, turn: 120 deg}
    - {symbol: circling_arrow, turn: 240 deg}
  exclamation: [{shape: [[-0.2, 1.3], [-0.1, -0.2], [0.1, -0.2], [0.2, 1.3]]}, {disc: 0.2, at: [0, -0.65]}]
  worker:
    - {disc: 0.19, at: [0.12, 0.9]}
    - {line: [[-0.08, 0.58], [-0.45, 0]], width: 0.36}
    - {line: [[-0.95, -0.9], [-0.7, -0.4], [-0.45, 0], [-0.12, -0.35], [-0.2, -0.9]], width: 0.2}
    - {line: [[-0.55, 0.2], [-0.52, 0.55], [-0.05, 0.58], [0.18, -0.1]], width: 0.13}
    - {line: [[-0.65, 0.28], [0.6, -0.35]], width: 0.07}
    - {shape: [[0.15, -0.9], [0.6, -0.3], [0.8, -0.25], [1.35, -0.9]]}
  walker:
    - {disc: 0.17, at: [-0.1, 0.85]}
    - {line: [[-0.05, 0.6], [0.03, -0.1]], width: 0.32}
    - {line: [[-0.45, -0.95], [-0.28, -0.45], [0.03, -0.05], [0.2, -0.5], [0.55, -0.9]], width: 0.18}
    - {line: [[-0.55, 0.05], [-0.3, 0.25], [-0.05, 0.55], [0.3, 0.35], [0.42, 0]], width: 0.12}
  narrowing: # from the right
    - {line: [[-0.4, -0.9], [-0.4, 0.95]], width: 0.24}
    - {line: [[0.62, -0.9], [0.62, -0.25], [0.2, 0.3], [0.2, 0.95]], width: 0.24}
  car: # from behind
    - {box: [1.9, 0.75], round: 0.15, at: [0, -0.15]}
    - {line: [[-0.75, 0.15], [-0.55, 0.72], [0.55, 0.72], [0.75, 0.15]], width: 0.16}
    - {box: [0.36, 0.5], round: 0.06, at: [-0.62, -0.6]}
    - {box: [0.36, 0.5], round: 0.06, at: [0.62, -0.6]}
  queue: [{symbol: car, scale: 0.62, at: [-0.62, -0.45]}, {symbol: car, scale: 0.5, at: [0.65, -0.3]}, {symbol: car, scale: 0.42, at: [0, 0.6]}]
  skid:
    - {symbol: car, scale: 0.6, at: [0, 0.5], turn: -12 deg}
    - {line: [[-0.45, -0.05], [-0.2, -0.35], [-0.75, -0.6], [-0.5, -0.9]], width: 0.12}
    - {line: [[0.35, -0.15], [0.65, -0.4], [0.15, -0.62], [0.5, -0.9]], width: 0.12}
  bus:
    - {box: [2, 0.4], round: 0.06, at: [0, -0.12]}
    - {line: [[-0.95, 0], [-0.95, 0.42], [0.95, 0.42], [0.95, 0]], width: 0.1}
    - {line: [[-0.48, 0], [-0.48, 0.42], [0, 0.42], [0, 0]], width: 0.07}
    - {line: [[0.48, 0], [0.48, 0.42]], width: 0.07}
    - {disc: 0.19, at: [-0.55, -0.36]}
    - {disc: 0.19, at: [0.55, -0.36]}
  bicycle:
    - {arc: 0.36, width: 0.08, at: [-0.6, -0.2]}
    - {arc: 0.36, width: 0.08, at: [0.6, -0.2]}
    - {line: [[-0.6, -0.2], [-0.35, 0.55], [-0.15, 0.55]], width: 0.08}
    - {line: [[0.28, 0.32], [-0.42, 0.32], [0.08, -0.2], [0.6, -0.2], [0.28, 0.32], [0.08, -0.2]], width: 0.08}
    - {line: [[0.28, 0.32], [0.32, 0.48], [0.14, 0.48], [0.48, 0.48]], width: 0.08}
  portal:
    - {shape: [[-1, -0.8], [-1, 0.3], [-0.45, 0.85], [0.45, 0.85], [1, 0.3], [1, -0.8]]}
    - {arc: 0.6, from: 0 deg, to: 180 deg, width: 0.1, at: [0, -0.05], colour: white}
    - {line: [[-0.6, -0.8], [-0.6, -0.05]], width: 0.1, colour: white}
    - {line: [[0.6, -0.8], [0.6, -0.05]], width: 0.1, colour: white}
  train: # from the front
    - {box: [1.1, 1.3], round: 0.25, at: [0, 0.2]}
    - {box: [0.8, 0.42], round: 0.08, at: [0, 0.45], colour: white}
    - {disc: 0.1, at: [-0.3, -0.15], colour: white}
    - {disc: 0.1, at: [0.3, -0.15], colour: white}
    - {line: [[-0.7, -0.95], [-0.3, -0.4], [0.3, -0.4], [0.7, -0.95]], width: 0.13}
    - {line: [[-0.55, -0.72], [0.55, -0.72]], width: 0.1}
  fence:
    - {line: [[-1.1, -0.55], [1.1, -0.55]], width: 0.13}
    - {line: [[-1.1, 0], [1.1, 0]], width: 0.13}
    - {line: [[-0.8, -0.9], [-0.8, 0.3]], width: 0.17}
    - {line: [[-0.27, -0.9], [-0.27, 0.3]], width: 0.17}
    - {line: [[0.27, -0.9], [0.27, 0.3]], width: 0.17}
    - {line: [[0.8, -0.9], [0.8, 0.3]], width: 0.17}
  hump: {shape: [[-1.3, -0.8], [-1.3, -0.5], [-0.7, -0.5], [-0.45, -0.2], [-0.2, -0.05], [0.2, -0.05], [0.45, -0.2], [0.7, -0.5], [1.3, -0.5], [1.3, -0.8]]}
  humps: [{symbol: hump, scale: 0.65, at: [-0.55, -0.25]}, {symbol: hump, scale: 0.65, at: [0.55, -0.25]}]
  lights:
    - {disc: 0.29, at: [0, 0.66], colour: red}
    - {disc: 0.29, colour: yellow}
    - {disc: 0.29, at: [0, -0.66], colour: lit_green}
  signal_head: [{box: [0.8, 2.1], round: 0.1}, {symbol: lights}]
  bend: {line: [[-0.3, -0.9], [-0.3, 0], [-0.2, 0.25], [0.7, 0.85]], width: 0.28, head: 0.7} # to the right
  two_way: # keeping right
    - {line: [[0.42, -0.85], [0.42, 0.85]], width: 0.22, head: 0.62}
    - {line: [[-0.42, 0.85], [-0.42, -0.85]], width: 0.22, head: 0.62}
  crossed_boards: # flat, as in Britain
    - {box: [3.3, 0.44], turn: 28 deg, colour: red}
    - {box: [3.3, 0.44], turn: -28 deg, colour: red}
    - {box: [3.12, 0.26], turn: 28 deg, colour: white}
    - {box: [3.12, 0.26], turn: -28 deg, colour: white}

  # Whole faces that several countries have
  stop: [{symbol: octagon}, {text: STOP, size: 0.54, colour: white}]
  ringed_limit: [{symbol: red_ring}, {text: "{text}", size: 0.8, long_size: 0.58}]
  no_entry: [{disc: 0.98, colour: white}, {disc: 0.95, colour: red}, {box: [1.5, 0.34], colour: white}]
  lit_limit: [{box: [2, 2], colour: unlit}, {arc: 0.88, width: 0.2, colour: lit_red}, {text: "{text}", size: 0.95, long_size: 0.7, room: [1.45, 1.4], colour: lit_white}]
  lit_cross: [{box: [2, 2], colour: unlit}, {symbol: saltire, scale: 0.75, colour: lit_red}]
  lit_arrow: [{box: [2, 2], colour: unlit}, {symbol: arrow, scale: 0.9, colour: lit_white}]
  lit_text: [{box: [7.1, 2], colour: unlit}, {text: "{text}", size: 0.72, room: [6.9, 2]}]
