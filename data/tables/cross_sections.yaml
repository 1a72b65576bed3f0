# The built-in cross sections, in the form of a scenario's cross_sections. Widths are in metres.
# They are written for traffic on the right, and mirrored under drive_on: left.
# The RQ sections follow RAS-Q 96; each sums to its name. Half of a median lies on each side.

RQ7.5:
  both:
    - {type: driving, width: 2.75}
    - {type: verge, width: 1}

RQ9.5:
  both:
    - {type: driving, width: 3}
    - {type: edge, width: 0.25}
    - {type: verge, width: 1.5}

RQ10.5:
  both:
    - {type: driving, width: 3.5}
    - {type: edge, width: 0.25}
    - {type: verge, width: 1.5}

RQ15.5:
  left:
    - {type: median, width: 0.25}
    - {type: driving, width: 3.75}
    - {type: edge, width: 0.25}
    - {type: verge, width: 2.5}
  right:
    - {type: median, width: 0.25}
    - {type: driving, width: 3.25}
    - {type: driving, width: 3.5}
    - {type: edge, width: 0.25}
    - {type: verge, width: 1.5}

RQ20:
  both:
    - {type: median, width: 1, barrier: guardrail}
    - {type: edge, width: 0.5}
    - {type: driving, width: 3.25}
    - {type: driving, width: 3.25}
    - {type: edge, width: 0.5}
    - {type: verge, width: 1.5}

RQ26: # unconfirmed
  both:
    - {type: median, width: 1.5, barrier: guardrail}
    - {type: edge, width: 0.5}
    - {type: driving, width: 3.5}
    - {type: driving, width: 3.5}
    - {type: edge, width: 0.5}
    - {type: shoulder, width: 2}
    - {type: verge, width: 1.5}

RQ29.5: # unconfirmed
  both:
    - {type: median, width: 1.75, barrier: guardrail}
    - {type: edge, width: 0.75}
    - {type: driving, width: 3.75}
    - {type: driving, width: 3.75}
    - {type: edge, width: 0.75}
    - {type: shoulder, width: 2.5}
    - {type: verge, width: 1.5}

RQ35.5: # unconfirmed
  both:
    - {type: median, width: 1.75, barrier: guardrail}
    - {type: edge, width: 0.75}
    - {type: driving, width: 3.5}
    - {type: driving, width: 3.5}
    - {type: driving, width: 3.75}
    - {type: edge, width: 0.5}
    - {type: shoulder, width: 2.5}
    - {type: verge, width: 1.5}

# These two follow no guideline.
street:
  both:
    - {type: driving, width: 3.25}
    - {type: pavement, width: 2.5}

ramp:
  left:
    - {type: edge, width: 0.5}
    - {type: verge, width: 1.5}
  right:
    - {type: driving, width: 3.75}
    - {type: edge, width: 0.5}
    - {type: verge, width: 1.5}
