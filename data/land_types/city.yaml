# A city's street: closed fronts of four to six storeys at the pavement, with shops and lamps, and blocks behind.
# docs/landscape.md explains the keys.
lamps: {spacing: 32, height: 7.5}

kinds:
  town_house:
    shape: block
    length: 14
    width: [11, 13]
    height: [14, 20]
    colour: &walls [e6dcc6, dcc9a0, d8b9a2, cdd2d0, bfc8b4, e9e4da, c9b18c, a8624a, 8f5544]
    trim_colour: &roofs [8a4230, 55524f, 4a4e56, 6d4638]
    shops: 60%
  flats: {shape: block, length: [22, 34], width: [12, 15], height: [13, 23], colour: *walls, trim_colour: *roofs}
  offices: {shape: block, length: [22, 30], width: [16, 22], height: [20, 36], colour: [c4c8cc, d8d4c8, a9b2b8], trim_colour: 55524f}
  plane: {shape: broadleaf, width: [7, 10], height: [11, 16], colour: [557a36, 4e7334]}

parcels:
  street_front:
    surface: pavement
    colour: 9c9a94
    objects:
      - {place: terrace, kind: town_house, spacing: 14, inset: 0.5}
  yard:
    surface: grass
    colour: [6c9046, 709448]
    objects:
      - {place: scatter, kind: plane, spacing: 16, inset: 4, gaps: 40%}
  built:
    surface: pavement
    colour: [94928c, 8c8b88]
    objects:
      - {place: single, kind: {flats: 3, offices: 1}, inset: [14, 18]}

belts:
  - {to: 15, length: 45, parcels: street_front}
  - {to: 30, length: 45, parcels: yard}
  - {length: 46, depth: 42, parcels: {built: 5, yard: 1}}
