# 4XX: see from tracings. The keys are explained in docs/validation.md.
# "&name" marks a part that "*name" uses again further down.

400:
  name: "See from tracing: personal name (R)"
  like: 100
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: &control
      name: Control subfield (NR)
      positions: tracing
      syntax: positions

410:
  name: "See from tracing: corporate name (R)"
  like: 110
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

411:
  name: "See from tracing: meeting name (R)"
  like: 111
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

430:
  name: "See from tracing: uniform title (R)"
  like: 130
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

447:
  name: "See from tracing: named event (R)"
  like: 147
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

448:
  name: "See from tracing: chronological term (R)"
  like: 148
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

450:
  name: "See from tracing: topical term (R)"
  like: 150
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

451:
  name: "See from tracing: geographic name (R)"
  like: 151
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

455:
  name: "See from tracing: genre/form term (R)"
  like: 155
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

462:
  name: "See from tracing: medium of performance term (R)"
  like: 162
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

480:
  name: "See from tracing: general subdivision (R)"
  like: 180
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

481:
  name: "See from tracing: geographic subdivision (R)"
  like: 181
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

482:
  name: "See from tracing: chronological subdivision (R)"
  like: 182
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control

485:
  name: "See from tracing: form subdivision (R)"
  like: 185
  help: A form that is not used, and that leads to the heading.
  common: i 4 5
  subfields:
    w: *control
