# The United States. Codes are those of the MUTCD. See docs/signs.md for the keys, and for what is unconfirmed.
code: US
drive_on: right
speed_unit: mph
signals: {red_amber: 0 s, amber: 4 s, all_red: 2 s}

markings:
  urban: {dash: 10 ft, gap: 30 ft, width: 0.1, edge_width: 0.1}
  rural: {dash: 10 ft, gap: 30 ft, width: 0.1, edge_width: 0.1}
  motorway: {dash: 10 ft, gap: 30 ft, width: 0.15, edge_width: 0.15}
  centre: yellow
  inner_edge: yellow
  works: usual

directions:
  motorway: {ground: green, lettering: white}
  ordinary: {ground: green, lettering: white, code: D1-1}
  local: {ground: green, lettering: white, code: D1-1}

symbols:
  limit_legend:
    - {text: "SPEED\nLIMIT", size: 0.32, at: [0, 0.45], room: [1.3, 1]}
    - {text: "{text}", size: 0.9, at: [0, -0.44], room: [1.3, 1.3]}
  passing_island: # on its right
    - {symbol: upright}
    - {shape: [[-0.52, 0.75], [-0.52, 0.3], [-0.33, 0.05], [-0.14, 0.3], [-0.14, 0.75]]}
    - {line: [[-0.15, -0.8], [-0.15, -0.5], [0.3, -0.05], [0.3, 0.78]], width: 0.17, head: 0.5}
  end_of_limit: [{symbol: upright}, {text: "END\nSPEED\nLIMIT", size: 0.38, room: [1.3, 1.7]}]

signs:
  speed_limit: {code: R2-1, size: [0.76, 0.95], face: [{symbol: upright}, {symbol: limit_legend}]}
  end_of_speed_limit: {size: [0.76, 0.95], face: {symbol: end_of_limit}}
  end_of_restrictions: {size: [0.76, 0.95], face: {symbol: end_of_limit}}
  give_way:
    code: R1-2
    size: 1.08
    face:
      - {polygon: 3, radius: 0.57, at: [0, 0.28], turn: 180 deg, colour: white}
      - {polygon: 3, radius: 0.545, at: [0, 0.28], turn: 180 deg, colour: red}
      - {polygon: 3, radius: 0.3, at: [0, 0.28], turn: 180 deg, colour: white}
      - {text: YIELD, size: 0.2, at: [0, 0.44], colour: red}
  stop: {code: R1-1, face: {symbol: stop}}
  priority_road: none
  crossroads:
    code: W2-1
    size: 1.1
    face: [{symbol: diamond, colour: yellow}, {box: [0.2, 1.1]}, {box: [1.1, 0.2]}]
  roundabout_anticlockwise: {code: W2-6, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: circling, scale: 0.7}]}
  roundabout_clockwise: {code: W2-6, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: circling, scale: 0.7, mirror: true}]}
  keep_left: {code: R4-8, size: [0.6, 0.75], face: {symbol: passing_island, mirror: true}}
  keep_right: {code: R4-7, size: [0.6, 0.75], face: {symbol: passing_island}}
  no_entry:
    code: R5-1
    face:
      - {box: [2, 2], round: 0.1, colour: white}
      - {symbol: no_entry}
      - {text: DO NOT, size: 0.28, at: [0, 0.42], colour: white}
      - {text: ENTER, size: 0.28, at: [0, -0.42], colour: white}
  no_overtaking: {code: R4-1, size: [0.76, 0.95], face: [{symbol: upright}, {text: "DO\nNOT\nPASS", size: 0.42, room: [1.3, 1.7]}]}
  end_of_no_overtaking:
    code: R4-2
    size: [0.76, 0.95]
    face: [{symbol: upright}, {text: "PASS\nWITH\nCARE", size: 0.42, room: [1.3, 1.7]}]

  danger: {size: 1.1, face: [{symbol: diamond, colour: yellow}, {text: CAUTION, size: 0.28, room: [1.45, 1]}]}
  bend_left: {code: W1-2L, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: bend, scale: 0.5, mirror: true}]}
  bend_right: {code: W1-2R, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: bend, scale: 0.5}]}
  hump: {code: W17-1, size: 1.1, face: [{symbol: diamond, colour: yellow}, {text: "SPEED\nHUMP", size: 0.28}]}
  slippery: {code: W8-5, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: skid, scale: 0.48}]}
  lane_ends_left: {code: W4-2L, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: narrowing, scale: 0.48, mirror: true}]}
  lane_ends_right: {code: W4-2R, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: narrowing, scale: 0.48}]}
  road_works: {code: W20-1, size: 1.3, face: [{symbol: diamond, colour: orange}, {text: "ROAD\nWORK\nAHEAD", size: 0.235}]}
  queue: {code: W3-4, size: 1.1, face: [{symbol: diamond, colour: yellow}, {text: "BE\nPREPARED\nTO STOP", size: 0.21, at: [0, 0.05]}]}
  two_way: {code: W6-3, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: two_way, scale: 0.48}]}
  signals_ahead: {code: W3-3, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: signal_head, scale: 0.55}]}
  pedestrians: {code: W11-2, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: walker, scale: 0.58}]}
  zebra: {code: W11-2, size: 1.1, face: [{symbol: diamond, colour: yellow}, {symbol: walker, scale: 0.58}]}
  tunnel: {size: 1.1, face: [{symbol: diamond, colour: yellow}, {text: TUNNEL, size: 0.3, room: [1.45, 1]}]}
  level_crossing:
    code: W10-1
    face:
      - {disc: 0.98, colour: yellow}
      - {arc: 0.92, width: 0.05}
      - {line: [[-0.65, -0.65], [0.65, 0.65]], width: 0.16}
      - {line: [[0.65, -0.65], [-0.65, 0.65]], width: 0.16}
      - {text: R, size: 0.56, at: [-0.58, 0]}
      - {text: R, size: 0.56, at: [0.58, 0]}
  crossbuck:
    code: R15-1
    size: 1.05
    face:
      - {box: [2.36, 0.46], turn: 45 deg}
      - {box: [2.36, 0.46], turn: -45 deg}
      - {box: [2.32, 0.42], turn: 45 deg, colour: white}
      - {box: [2.32, 0.42], turn: -45 deg, colour: white}

  parking: {code: D4-1, size: 0.6, face: [{box: [2, 2], round: 0.1, colour: white}, {text: P, size: 1.7, room: [2, 3], colour: green}]}
  bus_stop: {code: R7-107, size: [0.48, 0.6], face: [{symbol: upright}, {text: "BUS\nSTOP", size: 0.44, room: [1.3, 1.7], colour: red}]}
  bus_lane: {code: R3-11b, size: [0.76, 0.95], face: [{symbol: upright}, {text: "BUSES\nONLY", size: 0.38, room: [1.3, 1.7]}]}
  cycle_lane:
    code: R3-17
    size: [0.6, 0.75]
    face: [{symbol: upright}, {symbol: bicycle, scale: 0.62, at: [0, 0.35]}, {text: "BIKE\nLANE", size: 0.3, at: [0, -0.48]}]
  town:
    size: [1.6, 0.8]
    face:
      - {box: [4, 2], round: 0.2, colour: white}
      - {box: [3.86, 1.86], round: 0.14, colour: green}
      - {text: "{text}", size: 0.7, room: [3.5, 1.7], colour: white}
  plate: {size: [0.76, 0.38], face: [{symbol: plate}, {text: "{text}", size: 1, room: [3.5, 1.7]}]}

  panel_limit:
    code: R2-1
    size: [1.2, 1.5]
    face: [{box: [1.6, 2], colour: lit_white}, {box: [1.5, 1.9], colour: unlit}, {symbol: limit_legend, colour: lit_white}]
  panel_closed: {size: 1.5, face: {symbol: lit_cross}}
  panel_arrow: {size: 1.5, face: {symbol: lit_arrow}}
  panel_text: {size: [6, 1.7], face: {symbol: lit_text, colour: lit_amber}}
