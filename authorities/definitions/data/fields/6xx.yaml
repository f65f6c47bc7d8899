# 6XX: series treatment and notes. The keys are explained in docs/validation.md.

640:
  name: Series dates of publication and/or sequential designation (R)
  first:
    name: Note format style
    0: Formatted style
    1: Unformatted style
  common: 6 8
  subfields:
    a: Dates of publication and/or sequential designation (NR)
    z: Source of information (NR)

641:
  name: Series numbering peculiarities (R)
  common: 6 8
  subfields:
    a: Numbering peculiarities note (NR)
    z: Source of information (NR)

642:
  name: Series numbering example (R)
  common: 6 8
  subfields:
    a: Series numbering example (NR)
    d: Volumes/dates to which series numbering example applies (NR)
    5: Institution/copy to which field applies (R)

643:
  name: Series place and publisher/issuing body (R)
  common: 6 8
  subfields:
    a: Place (R)
    b: Publisher/issuing body (R)
    d: Volumes/dates to which place and publisher/issuing body apply (NR)

644:
  name: Series analysis practice (R)
  common: 6 8
  subfields:
    a:
      name: Series analysis practice (NR)
      values:
        f: Analyzed in full
        n: Not analyzed
        p: Analyzed in part
    b: Exceptions to analysis practice (NR)
    d: Volumes/dates to which analysis practice applies (NR)
    5: Institution/copy to which field applies (R)

645:
  name: Series tracing practice (R)
  common: 6 8
  subfields:
    a:
      name: Series tracing practice (NR)
      values:
        n: Not traced as a series added entry
        t: Traced as a series added entry
    d: Volumes/dates to which tracing practice applies (NR)
    5: Institution/copy to which field applies (R)

646:
  name: Series classification practice (R)
  common: 5 6 8
  subfields:
    a:
      name: Series classification practice (NR)
      values:
        c: Volumes are classified as a collection
        m: Volumes are classified with main or other series
        s: Volumes are classified separately
    d: Volumes/dates to which classification practice applies (NR)

663:
  name: "Complex see also reference: name (NR)"
  common: 6 8
  subfields:
    a: Explanatory text (R)
    b: Heading referred to (R)
    t: Title referred to (R)

664:
  name: "Complex see reference: name (NR)"
  common: 6 8
  subfields:
    a: Explanatory text (R)
    b: Heading referred to (R)
    t: Title referred to (R)

665:
  name: History reference (NR)
  common: 6 8
  subfields:
    a: History reference (R)

666:
  name: "General explanatory reference: name (NR)"
  common: 6 8
  subfields:
    a: General explanatory reference (R)

667:
  name: Nonpublic general note (R)
  help: A note for catalogers that the public does not see.
  common: 5 6 8
  subfields:
    a: Nonpublic general note (NR)

668:
  name: Characters in nonroman alphabets (R, obsolete)
  subfields:
    a: Characters in nonroman alphabet (NR)

670:
  name: Source data found (R)
  help: A source that was consulted, and what it says about the entity.
  examples:
    - $aTides of the north, 2019:$btitle page (Ingrid Halvorsen)
  common: u 6 7 8
  subfields:
    a: Source citation (NR)
    b: Information found (NR)
    w:
      name: Bibliographic record control number (R)
      padded: yes

672:
  name: Title related to the entity (R)
  second:
    name: Nonfiling characters
    0-9: Number of nonfiling characters
  common: i 0 1 4 6 7 8
  subfields:
    a: Title (NR)
    b: Remainder of title (NR)
    f: Date (NR)
    w:
      name: Bibliographic record control number (R)
      padded: yes

673:
  name: Title not related to the entity (R)
  second:
    name: Nonfiling characters
    0-9: Number of nonfiling characters
  common: 0 1 6 8
  subfields:
    a: Title (NR)
    b: Remainder of title (NR)
    f: Date (NR)
    w:
      name: Bibliographic record control number (R)
      padded: yes

675:
  name: Source data not found (NR)
  help: Sources that were consulted and had nothing.
  common: 6 7 8
  subfields:
    a: Source citation (R)

677:
  name: Definition (R)
  common: u 5 7
  subfields:
    a: Definition (R)
    v: Source of definition (NR)

678:
  name: Biographical or historical data (R)
  help: A short biography or history for the public.
  first:
    name: Type of data
    blank: No information provided
    0: Biographical sketch
    1: Administrative history
  common: u 6 7 8
  subfields:
    a: Biographical or historical data (R)
    b: Expansion (NR)

680:
  name: Public general note (R)
  help: A note for the public on the scope or use of the heading.
  common: 5 6 7 8
  subfields:
    a: Heading or subdivision term (R)
    i: Explanatory text (R)

681:
  name: Subject example tracing note (R)
  common: 6 8
  subfields:
    a: Subject heading or subdivision term (R)
    i: Explanatory text (R)

682:
  name: Deleted heading information (NR)
  common: 6 8
  subfields:
    a: Replacement heading (R)
    i: Explanatory text (R)
    0:
      name: Replacement authority record control number (R)
      padded: yes
      syntax: identifier

688:
  name: Application history note (R)
  common: 5 6 8
  subfields:
    a: Application history note (NR)
