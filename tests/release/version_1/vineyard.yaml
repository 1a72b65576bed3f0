wobble: 5
wobble_length: 200
kinds:
  vine: {shape: hedge, length: 10, width: 0.8, height: [1.6, 1.9], colour: [5f8a3c, 6b9440]}
  olive: {shape: broadleaf, width: 4, height: 5, trim_colour: 5a4a35, steepest: 40 %}
  press: {shape: barn, length: 4, width: 3, height: 3, model: shed.obj}
parcels:
  vines:
    surface: field
    colour: 8a7a55
    objects:
      - {place: rows, kind: vine, spacing: 10, row_spacing: 4, inset: 4, gaps: 3%}
  yard:
    objects:
      - {place: single, kind: press, inset: [10, 14], along: 40 %, heading: 10 deg, chance: 80 %}
      - {place: scatter, kind: olive, spacing: 15, thinning: 60}
  corn: {surface: field, crop: grain}
belts:
  - {to: 60, length: 60, depth: 60, parcels: {vines: 6, yard: 1}}
  - {parcels: corn}
