# The United Kingdom. Codes are the diagram numbers of the TSRGD. See docs/signs.md for the keys, and for what is
# unconfirmed.
code: GB
drive_on: left
speed_unit: mph
signals: {red_amber: 2 s, amber: 3 s, all_red: 2 s}

markings:
  urban: {dash: 2, gap: 4, width: 0.1, edge_width: 0.1}
  rural: {dash: 3, gap: 6, width: 0.1, edge_width: 0.15}
  motorway: {dash: 2, gap: 7, width: 0.15, edge_width: 0.2}
  works: usual

directions:
  motorway: {ground: blue, lettering: white}
  ordinary: {ground: green, lettering: white}
  local: {ground: white, lettering: black}

symbols:
  no_overtaking:
    - {symbol: red_ring}
    - {symbol: car, scale: 0.3, at: [-0.33, 0]}
    - {symbol: car, scale: 0.3, at: [0.33, 0], colour: red}
  national_limit: [{disc: 0.98, colour: white}, {line: [[-0.675, -0.675], [0.675, 0.675]], width: 0.38}]
  wicket: # two lanes, of which the right one is closed
    - {box: [2, 2], round: 0.1, colour: yellow}
    - {line: [[-0.42, -0.75], [-0.42, 0.75]], width: 0.2, head: 0.55}
    - {line: [[0.42, -0.75], [0.42, 0.2]], width: 0.2}
    - {box: [0.66, 0.26], at: [0.42, 0.33], colour: red}

signs:
  speed_limit: {code: 670, face: {symbol: ringed_limit}}
  end_of_speed_limit: {code: 671, face: {symbol: national_limit}}
  end_of_restrictions: {code: 671, face: {symbol: national_limit}}
  give_way:
    code: 602
    size: 1.08
    face: [{symbol: triangle, turn: 180 deg}, {text: "GIVE\nWAY", size: 0.21, at: [0, 0.36]}]
  stop: {code: 601.1, face: {symbol: stop}}
  priority_road: none
  crossroads:
    code: 504.1
    size: 1.08
    face: [{symbol: triangle}, {box: [0.14, 0.62], at: [0, -0.27]}, {box: [0.54, 0.08], at: [0, -0.27]}]
  roundabout_anticlockwise:
    code: 510
    size: 1.08
    face: [{symbol: triangle}, {symbol: circling, scale: 0.42, at: [0, -0.29]}]
  roundabout_clockwise:
    code: 510
    size: 1.08
    face: [{symbol: triangle}, {symbol: circling, scale: 0.42, at: [0, -0.29], mirror: true}]
  keep_left: {code: 610, face: [{symbol: blue_disc}, {symbol: arrow, scale: 0.72, turn: 135 deg, colour: white}]}
  keep_right: {code: 610, subtype: right, face: [{symbol: blue_disc}, {symbol: arrow, scale: 0.72, turn: -135 deg, colour: white}]}
  no_entry: {code: 616, face: {symbol: no_entry}}
  no_overtaking: {code: 632, face: {symbol: no_overtaking}}
  end_of_no_overtaking:
    code: 632
    subtype: end
    size: [0.9, 1.3]
    face:
      - {symbol: no_overtaking, scale: 0.69, at: [0, 0.31]}
      - {symbol: plate, scale: 0.29, at: [0, -0.7]}
      - {text: End, size: 0.36, at: [0, -0.7]}

  danger: {code: 562, size: 1.08, face: [{symbol: triangle}, {symbol: exclamation, scale: 0.27, at: [0, -0.33]}]}
  bend_left: {code: 512, subtype: left, size: 1.08, face: [{symbol: triangle}, {symbol: bend, scale: 0.27, at: [0, -0.33], mirror: true}]}
  bend_right: {code: 512, size: 1.08, face: [{symbol: triangle}, {symbol: bend, scale: 0.27, at: [0, -0.33]}]}
  hump: {code: 557.1, size: 1.08, face: [{symbol: triangle}, {symbol: hump, scale: 0.27, at: [0, -0.33]}]}
  slippery: {code: 557, size: 1.08, face: [{symbol: triangle}, {symbol: skid, scale: 0.27, at: [0, -0.33]}]}
  lane_ends_left: {code: 7202, subtype: left, size: 1.2, face: {symbol: wicket, mirror: true}}
  lane_ends_right: {code: 7202, size: 1.2, face: {symbol: wicket}}
  road_works: {code: 7001, size: 1.08, face: [{symbol: triangle}, {symbol: worker, scale: 0.3, at: [0, -0.33]}]}
  queue: {code: 584, size: 1.08, face: [{symbol: triangle}, {symbol: queue, scale: 0.27, at: [0, -0.33]}]}
  two_way: {code: 521, size: 1.08, face: [{symbol: triangle}, {symbol: two_way, scale: 0.27, at: [0, -0.33], mirror: true}]}
  signals_ahead: {code: 543, size: 1.08, face: [{symbol: triangle}, {symbol: signal_head, scale: 0.35, at: [0, -0.23]}]}
  pedestrians: {code: 544.1, size: 1.08, face: [{symbol: triangle}, {symbol: walker, scale: 0.3, at: [0, -0.33]}]}
  level_crossing: {code: 770, size: 1.08, face: [{symbol: triangle}, {symbol: fence, scale: 0.27, at: [0, -0.33]}]}
  crossbuck: {code: 774, size: [1.3, 0.8], face: {symbol: crossed_boards}}
  tunnel: {code: 529.1, size: 1.08, face: [{symbol: triangle}, {symbol: portal, scale: 0.26, at: [0, -0.33]}]}
  zebra:
    code: 544
    size: 1.08
    face:
      - {symbol: triangle}
      - {symbol: walker, scale: 0.3, at: [0, -0.2]}
      - {box: [0.16, 0.06], at: [-0.3, -0.56]}
      - {box: [0.16, 0.06], at: [0, -0.56]}
      - {box: [0.16, 0.06], at: [0.3, -0.56]}

  parking: {code: 801, size: 0.6, face: [{symbol: blue_square}, {text: P, size: 1.7, room: [2, 3], colour: white}]}
  bus_stop:
    code: 970
    size: 0.6
    face:
      - {box: [2, 2], round: 0.1, colour: white}
      - {symbol: bus, scale: 0.75, at: [0, 0.35]}
      - {text: Bus Stop, size: 0.38, at: [0, -0.55]}
  bus_lane:
    code: 959B
    size: 0.75
    face:
      - {symbol: blue_square}
      - {symbol: bus, scale: 0.58, at: [-0.2, 0], colour: white}
      - {box: [0.14, 1.7], at: [0.62, 0], colour: white}
  cycle_lane:
    code: 959.1
    size: 0.75
    face:
      - {symbol: blue_square}
      - {symbol: bicycle, scale: 0.58, at: [-0.2, 0], colour: white}
      - {box: [0.1, 1.7], at: [0.62, 0], colour: white}
  town: {size: [1.6, 0.8], face: [{symbol: plate}, {text: "{text}", size: 0.7, room: [3.5, 1.7]}]}
  plate: {size: [0.9, 0.45], face: [{symbol: plate}, {text: "{text}", size: 1, room: [3.5, 1.7]}]}

  panel_limit: {code: 670, size: 1.5, face: {symbol: lit_limit}}
  panel_closed: {size: 1.5, face: {symbol: lit_cross}}
  panel_arrow: {size: 1.5, face: {symbol: lit_arrow}}
  panel_text: {size: [6, 1.7], face: {symbol: lit_text, colour: lit_amber}}
