# 1XX and 260: headings, and the complex see reference. The keys are explained in docs/validation.md.

100:
  name: "Heading: personal name (NR)"
  needs: a
  help: The authorized name of a person or family, or of a work entered under one.
  first:
    name: Type of personal name entry element
    0: Forename
    1: Surname
    2: Multiple surname (obsolete)
    3: Family name
  second:
    name: Undefined
    blank: Undefined
    0-9: Number of nonfiling characters (obsolete)
  common: 6 7 8
  subfields:
    a: Personal name (NR)
    b: Numeration (NR)
    c: Titles and other words associated with a name (R)
    d: Dates associated with a name (NR)
    e: Relator term (R)
    f: Date of a work (NR)
    g: Miscellaneous information (R)
    h: Medium (NR)
    j: Attribution qualifier (R)
    k: Form subheading (R)
    l: Language of a work (NR)
    m: Medium of performance for music (R)
    n: Number of part/section of a work (R)
    o: Arranged statement for music (NR)
    p: Name of part/section of a work (R)
    q: Fuller form of name (NR)
    r: Key for music (NR)
    s: Version (R)
    t: Title of a work (NR)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

110:
  name: "Heading: corporate name (NR)"
  needs: a
  help: The authorized name of a corporate body, or of a work entered under one.
  first:
    name: Type of corporate name entry element
    0: Inverted name
    1: Jurisdiction name
    2: Name in direct order
  second:
    name: Undefined
    blank: Undefined
    0-9: Number of nonfiling characters (obsolete)
  common: 6 7 8
  subfields:
    a: Corporate name or jurisdiction name as entry element (NR)
    b: Subordinate unit (R)
    c: Location of meeting (R)
    d: Date of meeting or treaty signing (R)
    e: Relator term (R)
    f: Date of a work (NR)
    g: Miscellaneous information (R)
    h: Medium (NR)
    k: Form subheading (R)
    l: Language of a work (NR)
    m: Medium of performance for music (R)
    n: Number of part/section/meeting (R)
    o: Arranged statement for music (NR)
    p: Name of part/section of a work (R)
    r: Key for music (NR)
    s: Version (R)
    t: Title of a work (NR)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

111:
  name: "Heading: meeting name (NR)"
  needs: a
  help: The authorized name of a conference or other meeting.
  first:
    name: Type of meeting name entry element
    0: Inverted name
    1: Jurisdiction name
    2: Name in direct order
  second:
    name: Undefined
    blank: Undefined
    0-9: Number of nonfiling characters (obsolete)
  common: 6 7 8
  subfields:
    a: Meeting name or jurisdiction name as entry element (NR)
    b: Number (NR, obsolete)
    c: Location of meeting (R)
    d: Date of meeting or treaty signing (R)
    e: Subordinate unit (R)
    f: Date of a work (NR)
    g: Miscellaneous information (R)
    h: Medium (NR)
    j: Relator term (R)
    k: Form subheading (R)
    l: Language of a work (NR)
    n: Number of part/section/meeting (R)
    p: Name of part/section of a work (R)
    q: Name of meeting following jurisdiction name entry element (NR)
    s: Version (R)
    t: Title of a work (NR)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

130:
  name: "Heading: uniform title (NR)"
  needs: a
  help: The authorized title of a work that is not entered under a name.
  second:
    name: Nonfiling characters
    0-9: Number of nonfiling characters
  common: 6 7 8
  subfields:
    a: Uniform title (NR)
    d: Date of treaty signing (R)
    f: Date of a work (NR)
    g: Miscellaneous information (R)
    h: Medium (NR)
    k: Form subheading (R)
    l: Language of a work (NR)
    m: Medium of performance for music (R)
    n: Number of part/section of a work (R)
    o: Arranged statement for music (NR)
    p: Name of part/section of a work (R)
    r: Key for music (NR)
    s: Version (R)
    t: Title of a work (NR)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

147:
  name: "Heading: named event (NR)"
  needs: a
  common: 6 7 8
  subfields:
    a: Named event (NR)
    c: Location of named event (R)
    d: Date of named event (NR)
    g: Miscellaneous information (R)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

148:
  name: "Heading: chronological term (NR)"
  needs: a
  common: 6 7 8
  subfields:
    a: Chronological term (NR)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

150:
  name: "Heading: topical term (NR)"
  needs: a
  help: The authorized term for a topic.
  second:
    name: Undefined
    blank: Undefined
    0-9: Number of nonfiling characters (obsolete)
  common: 6 7 8
  subfields:
    a: Topical term or geographic name entry element (NR)
    b: Topical term following geographic name entry element (NR)
    g: Miscellaneous information (R)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

151:
  name: "Heading: geographic name (NR)"
  needs: a
  help: The authorized name of a place or jurisdiction.
  second:
    name: Undefined
    blank: Undefined
    0-9: Number of nonfiling characters (obsolete)
  common: 6 7 8
  subfields:
    a: Geographic name (NR)
    b: Name following place as entry element (NR, obsolete)
    g: Miscellaneous information (R)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

155:
  name: "Heading: genre/form term (NR)"
  needs: a
  help: The authorized term for a genre or form.
  common: 6 7 8
  subfields:
    a: Genre/form term (NR)
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

162:
  name: "Heading: medium of performance term (NR)"
  needs: a
  common: 6 7 8
  subfields:
    a: Medium of performance term (NR)

180:
  name: "Heading: general subdivision (NR)"
  needs: v x y z
  common: 6 7 8
  subfields:
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

181:
  name: "Heading: geographic subdivision (NR)"
  needs: v x y z
  common: 6 7 8
  subfields:
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

182:
  name: "Heading: chronological subdivision (NR)"
  needs: v x y z
  common: 6 7 8
  subfields:
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

185:
  name: "Heading: form subdivision (NR)"
  needs: v x y z
  common: 6 7 8
  subfields:
    v: Form subdivision (R)
    x: General subdivision (R)
    y: Chronological subdivision (R)
    z: Geographic subdivision (R)

260:
  name: "Complex see reference: subject (R)"
  common: 0 1 6 7 8
  subfields:
    a: Heading referred to (R)
    i: Explanatory text (R)
