# The built-in scales, with the keys of a scenario's `scales`. Ranges, items and scoring follow the publications. Their
# wording belongs to their authors, so the labels here are short ones of our own; `like` puts the published words in.

# Karolinska Sleepiness Scale (Åkerstedt and Gillberg, 1990)
kss:
  range: [1, 9]
  items:
    sleepiness: {text: "How sleepy are you just now?", low: Wide awake, high: Hardly able to stay awake}

# NASA Task Load Index (Hart and Staveland, 1988), unweighted. As published, a low answer on performance is a good one.
tlx:
  title: The last stretch
  range: [0, 100]
  step: 5
  low: Little
  high: A lot
  items:
    mental: Work for the mind
    physical: Work for the body
    temporal: Time pressure
    performance: {text: How it went, low: Very well, high: Very badly}
    effort: Effort that it took
    frustration: Annoyance and stress

# Simulator Sickness Questionnaire (Kennedy, Lane, Berbaum and Lilienthal, 1993). Five items count in two subscales.
ssq:
  title: How do you feel?
  range: [0, 3]
  labels: [Not at all, A little, Clearly, Strongly]
  items:
    discomfort: Unwell
    fatigue: Tired
    headache: Aching head
    eyestrain: Strained eyes
    focusing: Hard to focus the eyes
    salivation: Watering mouth
    sweating: Sweaty
    nausea: Sick
    concentrating: Hard to concentrate
    fullness: Pressure in the head
    blur: Sight is not sharp
    dizzy_open: Giddy with open eyes
    dizzy_closed: Giddy with closed eyes
    vertigo: Unsure which way is up
    stomach: Uneasy stomach
    burping: Need to belch
  scores:
    nausea: 9.54 * (discomfort + salivation + sweating + nausea + concentrating + stomach + burping)
    oculomotor: 7.58 * (discomfort + fatigue + headache + eyestrain + focusing + concentrating + blur)
    disorientation: 13.92 * (focusing + nausea + fullness + blur + dizzy_open + dizzy_closed + vertigo)
    total: >-
      3.74 * (2 * (discomfort + focusing + nausea + concentrating + blur) + fatigue + headache + eyestrain
      + salivation + sweating + fullness + dizzy_open + dizzy_closed + vertigo + stomach + burping)
