# 5XX: see also from tracings. The keys are explained in docs/validation.md.

500:
  name: "See also from tracing: personal name (R)"
  like: 400
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

510:
  name: "See also from tracing: corporate name (R)"
  like: 410
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

511:
  name: "See also from tracing: meeting name (R)"
  like: 411
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

530:
  name: "See also from tracing: uniform title (R)"
  like: 430
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

547:
  name: "See also from tracing: named event (R)"
  like: 447
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

548:
  name: "See also from tracing: chronological term (R)"
  like: 448
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

550:
  name: "See also from tracing: topical term (R)"
  like: 450
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

551:
  name: "See also from tracing: geographic name (R)"
  like: 451
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

555:
  name: "See also from tracing: genre/form term (R)"
  like: 455
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

562:
  name: "See also from tracing: medium of performance term (R)"
  like: 462
  help: The heading of another record that is related to this one.
  needs: a 0 1
  common: 0 1

580:
  name: "See also from tracing: general subdivision (R)"
  like: 480
  help: The heading of another record that is related to this one.
  needs: v x y z 0 1
  common: 0 1

581:
  name: "See also from tracing: geographic subdivision (R)"
  like: 481
  help: The heading of another record that is related to this one.
  needs: v x y z 0 1
  common: 0 1

582:
  name: "See also from tracing: chronological subdivision (R)"
  like: 482
  help: The heading of another record that is related to this one.
  needs: v x y z 0 1
  common: 0 1

585:
  name: "See also from tracing: form subdivision (R)"
  like: 485
  help: The heading of another record that is related to this one.
  needs: v x y z 0 1
  common: 0 1
