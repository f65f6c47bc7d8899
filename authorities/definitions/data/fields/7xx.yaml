# 7XX: linking entries. The keys are explained in docs/validation.md.
# "&name" marks a part that "*name" uses again further down.

700:
  name: "Established heading linking entry: personal name (R)"
  like: 500
  help: The equivalent heading in another vocabulary, language or script.
  second: &thesaurus
    name: Thesaurus
    0: Library of Congress Subject Headings/Name authority file
    1: Library of Congress Children's and Young Adults' Subject Headings
    2: Medical Subject Headings/NLM name authority file
    3: National Agricultural Library subject authority file
    4: Source not specified
    5: Canadian Subject Headings/LAC name authority file
    6: Répertoire de vedettes-matière
    7: Source specified in subfield $2
  subfields:
    w: &control
      name: Control subfield (NR)
      positions: linking
      syntax: positions
    2: &source
      name: Source of heading or term (NR)
      syntax: source
      lists: subject name-title genre-form occupation
      when: second 7

710:
  name: "Established heading linking entry: corporate name (R)"
  like: 510
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

711:
  name: "Established heading linking entry: meeting name (R)"
  like: 511
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  without: b
  subfields:
    w: *control
    2: *source

730:
  name: "Established heading linking entry: uniform title (R)"
  like: 530
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

747:
  name: "Established heading linking entry: named event (R)"
  like: 547
  help: The equivalent heading in another vocabulary, language or script.
  second:
    name: Thesaurus
    0: Library of Congress Subject Headings
    1: Library of Congress Children's and Young Adults' Subject Headings
    2: Medical Subject Headings
    3: National Agricultural Library subject authority file
    4: Source not specified
    5: Canadian Subject Headings
    6: Répertoire de vedettes-matière
    7: Source specified in subfield $2
  subfields:
    w: *control
    2: *source

748:
  name: "Established heading linking entry: chronological term (R)"
  like: 548
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

750:
  name: "Established heading linking entry: topical term (R)"
  like: 550
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

751:
  name: "Established heading linking entry: geographic name (R)"
  like: 551
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  without: b
  subfields:
    w: *control
    2: *source

755:
  name: "Established heading linking entry: genre/form term (R)"
  like: 555
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    a: Genre/form term as entry element (NR)
    w: *control
    2: *source

762:
  name: "Established heading linking entry: medium of performance term (R)"
  like: 562
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    a: Medium of performance term as entry element (NR)
    w: *control
    2: *source

780:
  name: "Subdivision linking entry: general subdivision (R)"
  like: 580
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

781:
  name: "Subdivision linking entry: geographic subdivision (R)"
  like: 581
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

782:
  name: "Subdivision linking entry: chronological subdivision (R)"
  like: 582
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

785:
  name: "Subdivision linking entry: form subdivision (R)"
  like: 585
  help: The equivalent heading in another vocabulary, language or script.
  second: *thesaurus
  subfields:
    w: *control
    2: *source

788:
  name: Complex linking entry data (NR)
  second: *thesaurus
  common: 4 5 6 7 8
  subfields:
    a: Heading referred to (R)
    i: Explanatory text (R)
    2: *source
