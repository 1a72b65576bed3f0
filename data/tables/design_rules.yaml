# The German road design guidelines, in metres. radius, clothoid (the parameter A), crest and sag are
# the least values that are allowed; gradient is the steepest.

# RAS-L 1995, chosen by design_speed. Every figure here is unconfirmed.
rural:
  name: RAS-L
  straight_time: 72 s # the longest straight, driven at the design speed: 20 m for each km/h
  cross_slope: [2.5 %, 8 %]
  rows:
    - {speed: 50 km/h, radius: 80, clothoid: 30, gradient: 9 %, crest: 1400, sag: 500}
    - {speed: 60 km/h, radius: 120, clothoid: 40, gradient: 8 %, crest: 2400, sag: 750}
    - {speed: 70 km/h, radius: 180, clothoid: 60, gradient: 7 %, crest: 3150, sag: 1000}
    - {speed: 80 km/h, radius: 250, clothoid: 80, gradient: 6 %, crest: 4400, sag: 1300}
    - {speed: 90 km/h, radius: 340, clothoid: 110, gradient: 5 %, crest: 5700, sag: 2400}
    - {speed: 100 km/h, radius: 450, clothoid: 150, gradient: 4.5 %, crest: 8300, sag: 3800}
    - {speed: 120 km/h, radius: 720, clothoid: 240, gradient: 4 %, crest: 16000, sag: 8800}

# RAA 2008, chosen by design_class, or by a design_speed above the rural rows.
# The figures are from bauformeln.de, except the speeds, which are unconfirmed.
motorway:
  name: RAA
  longest_straight: 2000
  cross_slope: [2.5 %, 6 %]
  rows:
    - {class: EKA 3, speed: 80 km/h, radius: 280, clothoid: 90, gradient: 6 %, crest: 3000, sag: 2600}
    - {class: EKA 2, speed: 100 km/h, radius: 470, clothoid: 160, gradient: 4.5 %, crest: 5000, sag: 4000}
    - {class: EKA 1B, speed: 120 km/h, radius: 720, clothoid: 240, gradient: 4.5 %, crest: 10000, sag: 5700}
    - {class: EKA 1A, speed: 130 km/h, radius: 900, clothoid: 300, gradient: 4 %, crest: 13000, sag: 8800}

# For `path: auto` below the rural rows. The radii, crests and sags of 30 and 40 km/h are those of the RAA's ramps,
# unconfirmed. The rest follows no guideline.
slow:
  name: ramps
  straight_time: 72 s
  cross_slope: [2.5 %, 6 %]
  rows:
    - {speed: 20 km/h, radius: 12, clothoid: 10, gradient: 9 %, crest: 400, sag: 200}
    - {speed: 30 km/h, radius: 30, clothoid: 15, gradient: 7 %, crest: 1000, sag: 500}
    - {speed: 40 km/h, radius: 50, clothoid: 20, gradient: 7 %, crest: 1500, sag: 750}

# A loop that misses by no more than this is eased shut.
easing: {distance: 2, angle: 1 deg}
