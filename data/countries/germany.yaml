# Germany. Codes are those of the StVO. See docs/signs.md for the keys, and for what is unconfirmed.
# A scenario that names no country has these signs too.
code: DE
drive_on: right
speed_unit: km/h
signals: {red_amber: 1 s, amber: 3 s, all_red: 4 s}

markings:
  urban: {dash: 3, gap: 6, width: 0.12, edge_width: 0.12}
  rural: {dash: 4, gap: 8, width: 0.12, edge_width: 0.12}
  motorway: {dash: 6, gap: 12, width: 0.15, edge_width: 0.3}
  works: yellow

directions:
  motorway: {ground: blue, lettering: white, code: 449}
  ordinary: {ground: yellow, lettering: black, code: 434}
  local: {ground: white, lettering: black, code: 432}

signs:
  speed_limit: {code: 274, face: {symbol: ringed_limit}}
  end_of_speed_limit:
    code: 278
    face: [{symbol: white_disc}, {text: "{text}", size: 0.8, long_size: 0.65, colour: grey}, {symbol: bars}]
  end_of_restrictions: {code: 282, face: [{symbol: white_disc}, {symbol: bars}]}
  give_way: {code: 205, size: 1.08, face: {symbol: triangle, turn: 180 deg}}
  stop: {code: 206, face: {symbol: stop}}
  priority_road:
    code: 306
    face:
      - {polygon: 4, radius: 0.7, turn: 45 deg}
      - {polygon: 4, radius: 0.675, turn: 45 deg, colour: white}
      - {polygon: 4, radius: 0.45, turn: 45 deg}
      - {polygon: 4, radius: 0.43, turn: 45 deg, colour: yellow}
  crossroads:
    code: 102
    size: 1.08
    face:
      - {symbol: triangle}
      - {line: [[-0.2, -0.5], [0.2, -0.1]], width: 0.09}
      - {line: [[0.2, -0.5], [-0.2, -0.1]], width: 0.09}
  roundabout_anticlockwise: {code: 215, face: [{symbol: blue_disc}, {symbol: circling, colour: white}]}
  roundabout_clockwise: {code: 215, face: [{symbol: blue_disc}, {symbol: circling, colour: white, mirror: true}]}
  keep_left: {code: 222, subtype: 10, face: [{symbol: blue_disc}, {symbol: arrow, scale: 0.72, turn: 135 deg, colour: white}]}
  keep_right: {code: 222, face: [{symbol: blue_disc}, {symbol: arrow, scale: 0.72, turn: -135 deg, colour: white}]}
  no_entry: {code: 267, face: {symbol: no_entry}}
  no_overtaking:
    code: 276
    face: [{symbol: red_ring}, {symbol: car, scale: 0.3, at: [-0.33, 0], colour: red}, {symbol: car, scale: 0.3, at: [0.33, 0]}]
  end_of_no_overtaking:
    code: 280
    face:
      - {symbol: white_disc}
      - {symbol: car, scale: 0.36, at: [-0.4, 0], colour: grey}
      - {symbol: car, scale: 0.36, at: [0.4, 0], colour: grey}
      - {symbol: bars}

  danger: {code: 101, size: 1.08, face: [{symbol: triangle}, {symbol: exclamation, scale: 0.27, at: [0, -0.33]}]}
  bend_left: {code: 103, subtype: 10, size: 1.08, face: [{symbol: triangle}, {symbol: bend, scale: 0.27, at: [0, -0.33], mirror: true}]}
  bend_right: {code: 103, subtype: 20, size: 1.08, face: [{symbol: triangle}, {symbol: bend, scale: 0.27, at: [0, -0.33]}]}
  hump: {code: 112, size: 1.08, face: [{symbol: triangle}, {symbol: humps, scale: 0.27, at: [0, -0.33]}]}
  slippery: {code: 114, size: 1.08, face: [{symbol: triangle}, {symbol: skid, scale: 0.27, at: [0, -0.33]}]}
  lane_ends_left: {code: 121, subtype: 20, size: 1.08, face: [{symbol: triangle}, {symbol: narrowing, scale: 0.27, at: [0, -0.33], mirror: true}]}
  lane_ends_right: {code: 121, subtype: 10, size: 1.08, face: [{symbol: triangle}, {symbol: narrowing, scale: 0.27, at: [0, -0.33]}]}
  road_works: {code: 123, size: 1.08, face: [{symbol: triangle}, {symbol: worker, scale: 0.3, at: [0, -0.33]}]}
  queue: {code: 124, size: 1.08, face: [{symbol: triangle}, {symbol: queue, scale: 0.27, at: [0, -0.33]}]}
  two_way: {code: 125, size: 1.08, face: [{symbol: triangle}, {symbol: two_way, scale: 0.27, at: [0, -0.33]}]}
  signals_ahead: {code: 131, size: 1.08, face: [{symbol: triangle}, {symbol: lights, scale: 0.38, at: [0, -0.22]}]}
  pedestrians: {code: 133, size: 1.08, face: [{symbol: triangle}, {symbol: walker, scale: 0.3, at: [0, -0.33]}]}
  level_crossing: {code: 151, size: 1.08, face: [{symbol: triangle}, {symbol: train, scale: 0.3, at: [0, -0.33]}]}
  crossbuck:
    code: 201
    size: [0.8, 1.35]
    face:
      - {box: [2.1, 0.2], turn: 62 deg, colour: red}
      - {box: [2.1, 0.2], turn: -62 deg, colour: red}
      - {box: [1.2, 0.2], turn: 62 deg, colour: white}
      - {box: [1.2, 0.2], turn: -62 deg, colour: white}

  parking: {code: 314, size: 0.6, face: [{symbol: blue_square}, {text: P, size: 1.7, room: [2, 3], colour: white}]}
  bus_stop:
    code: 224
    size: 0.6
    face: [{disc: 0.98, colour: yellow}, {arc: 0.84, width: 0.18, colour: green}, {text: H, size: 1.2, colour: green}]
  bus_lane: {code: 245, size: 0.6, face: [{symbol: blue_disc}, {symbol: bus, scale: 0.72, colour: white}]}
  cycle_lane: {code: 237, size: 0.6, face: [{symbol: blue_disc}, {symbol: bicycle, scale: 0.72, colour: white}]}
  tunnel: {code: 327, face: [{symbol: blue_square}, {box: [1.4, 1.4], colour: white}, {symbol: portal, scale: 0.6}]}
  zebra:
    code: 350
    size: 0.6
    face:
      - {symbol: blue_square}
      - {polygon: 3, radius: 0.5, at: [0, -0.22], colour: white}
      - {symbol: walker, scale: 0.4, at: [0, -0.12]}
      - {box: [0.22, 0.1], at: [-0.42, -0.6]}
      - {box: [0.22, 0.1], at: [0, -0.6]}
      - {box: [0.22, 0.1], at: [0.42, -0.6]}
  town:
    code: 310
    size: [1.35, 0.9]
    face:
      - {box: [3, 2], round: 0.14, colour: yellow}
      - {box: [2.88, 1.88], round: 0.1}
      - {box: [2.78, 1.78], round: 0.06, colour: yellow}
      - {text: "{text}", size: 0.6, room: [2.6, 1.6]}
  plate: {size: [0.9, 0.45], face: [{symbol: plate}, {text: "{text}", size: 1, room: [3.5, 1.7]}]}

  panel_limit: {code: 274, size: 1.5, face: {symbol: lit_limit}}
  panel_closed: {size: 1.5, face: {symbol: lit_cross}}
  panel_arrow: {size: 1.5, face: {symbol: lit_arrow}}
  panel_text: {size: [6, 1.7], face: {symbol: lit_text, colour: lit_white}}
