# Open grassland with nothing on it. docs/landscape.md explains the keys.
wobble: 20
wobble_length: 200

parcels:
  grass: {surface: grass, colour: [688642, 6c8844, 658340, 708a48]}

belts:
  - {length: 120, depth: 100, parcels: grass}
