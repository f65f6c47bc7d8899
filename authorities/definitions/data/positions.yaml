# Data in which each character position has a meaning. Positions count from zero.
# "blank" is a space and "fill" is the fill character |.

# The leader
leader:
  00-04:
    name: Record length
    computed: yes
  05:
    name: Record status
    a: Increase in encoding level
    c: Corrected or revised
    d: Deleted
    n: New
    o: Obsolete
    s: Deleted; heading split into two or more headings
    x: Deleted; heading replaced by another heading
  06:
    name: Type of record
    z: Authority data
  07-08:
    name: Undefined
    undefined: blank
  09:
    name: Character coding scheme
    blank: MARC-8
    a: UCS/Unicode
  10:
    name: Indicator count
    constant: 2
  11:
    name: Subfield code length
    constant: 2
  12-16:
    name: Base address of data
    computed: yes
  17:
    name: Encoding level
    n: Complete authority record
    o: Incomplete authority record
  18:
    name: Punctuation policy
    blank: No information provided
    c: Punctuation omitted
    i: Punctuation included
    u: Unknown
  19:
    name: Undefined
    undefined: blank
  20:
    name: Length of the length-of-field portion
    constant: 4
  21:
    name: Length of the starting-character-position portion
    constant: 5
  22:
    name: Length of the implementation-defined portion
    constant: 0
  23:
    name: Undefined
    constant: 0

# Field 008
008:
  00-05:
    name: Date entered on file
    pattern: '[0-9]{6}'
  06:
    name: Direct or indirect geographic subdivision
    blank: Not subdivided geographically
    d: "Subdivided geographically: direct"
    i: "Subdivided geographically: indirect"
    n: Not applicable
    fill: No attempt to code
  07:
    name: Romanization scheme
    a: International standard
    b: National standard
    c: National library association standard
    d: National library or bibliographic agency standard
    e: Local standard
    f: Standard of unknown origin
    g: Conventional romanization or conventional form of name in language of cataloging agency
    n: Not applicable
    fill: No attempt to code
  08:
    name: Language of catalog
    blank: No information provided
    b: English and French
    e: English only
    f: French only
    fill: No attempt to code
  09:
    name: Kind of record
    a: Established heading
    b: Untraced reference
    c: Traced reference
    d: Subdivision
    e: Node label
    f: Established heading and subdivision
    g: Reference and subdivision
    fill: No attempt to code
  10:
    name: Descriptive cataloging rules
    a: Earlier rules
    b: AACR 1
    c: AACR 2
    d: AACR 2 compatible heading
    n: Not applicable
    z: Other
    fill: No attempt to code
  11:
    name: Subject heading system/thesaurus
    a: Library of Congress Subject Headings
    b: Library of Congress Children's and Young Adults' Subject Headings
    c: Medical Subject Headings
    d: National Agricultural Library subject authority file
    k: Canadian Subject Headings
    n: Not applicable
    r: Art and Architecture Thesaurus
    s: Sears List of Subject Headings
    v: Répertoire de vedettes-matière
    z: Other
    fill: No attempt to code
  12:
    name: Type of series
    a: Monographic series
    b: Multipart item
    c: Series-like phrase
    n: Not applicable
    z: Other
    fill: No attempt to code
  13:
    name: Numbered or unnumbered series
    a: Numbered
    b: Unnumbered
    c: Numbering varies
    n: Not applicable
    fill: No attempt to code
  14:
    name: "Heading use: main or added entry"
    blank: Undetermined (obsolete)
    a: Appropriate
    b: Not appropriate
    c: Heading is appropriate for use as a main or added entry (obsolete)
    u: Unknown (obsolete)
    fill: No attempt to code
  15:
    name: "Heading use: subject added entry"
    blank: Undetermined (obsolete)
    a: Appropriate
    b: Not appropriate
    c: Heading is appropriate for use as a subject (obsolete)
    u: Unknown (obsolete)
    fill: No attempt to code
  16:
    name: "Heading use: series added entry"
    blank: Undetermined (obsolete)
    a: Appropriate
    b: Not appropriate
    c: Heading is appropriate for use as a series (obsolete)
    u: Unknown (obsolete)
    fill: No attempt to code
  17:
    name: Type of subject subdivision
    blank: Value used in records before definition of this character position (obsolete)
    a: Topical
    b: Form subdivision
    c: Chronological
    d: Geographic
    e: Language
    n: Not applicable
    fill: No attempt to code
  18-27:
    name: Undefined
    undefined: blank fill
  28:
    name: Type of government agency
    blank: Not a government agency
    a: Autonomous or semi-autonomous component
    c: Multilocal
    f: Federal/national
    i: International intergovernmental
    l: Local
    m: Multistate
    o: "Government agency: type undetermined"
    s: State, provincial, territorial, dependent, etc.
    u: Unknown if heading is government agency
    z: Other
    fill: No attempt to code
  29:
    name: Reference evaluation
    blank: Value used in records before definition of this character position (obsolete)
    a: Tracings are consistent with the heading
    b: Tracings are not necessarily consistent with the heading
    n: Not applicable
    fill: No attempt to code
  30:
    name: Undefined
    undefined: blank fill
  31:
    name: Record update in process
    a: Record can be used
    b: Record is being updated
    fill: No attempt to code
  32:
    name: Undifferentiated personal name
    a: Differentiated personal name
    b: Undifferentiated personal name
    n: Not applicable
    fill: No attempt to code
  33:
    name: Level of establishment
    a: Fully established
    b: Memorandum
    c: Provisional
    d: Preliminary
    n: Not applicable
    fill: No attempt to code
  34-37:
    name: Undefined
    undefined: blank fill
    obsolete: '.[a-z]{3}'  # 35-37 once held the language of the heading
  38:
    name: Modified record
    blank: Not modified
    s: Shortened
    x: Missing characters
    fill: No attempt to code
  39:
    name: Cataloging source
    blank: National bibliographic agency
    a: National Agricultural Library (obsolete)
    b: National Library of Medicine (obsolete)
    c: Cooperative cataloging program
    d: Other
    u: Unknown
    fill: No attempt to code

# $w in 4XX and 5XX
tracing:
  00:
    name: Special relationship
    a: Earlier heading
    b: Later heading
    d: Acronym
    f: Musical composition
    g: Broader term
    h: Narrower term
    i: Reference instruction phrase in subfield $i
    n: Not applicable
    r: Relationship designation in $i or $4
    t: Immediate parent body
  01:
    name: Tracing use restriction
    a: Name reference structure only
    b: Subject reference structure only
    c: Series reference structure only
    d: Name and subject reference structures
    e: Name and series reference structures
    f: Subject and series reference structures
    g: Name, subject, and series reference structures
    h: No reference structures
    n: Not applicable
  02:
    name: Earlier form of heading
    a: Pre-AACR 2 form of heading (national name authority file)
    e: Earlier established form of heading (national authority file)
    n: Not applicable
    o: Earlier established form of heading (other authority file)
  03:
    name: Reference display
    a: Reference not displayed
    b: Reference not displayed, field 664 used
    c: Reference not displayed, field 663 used
    d: Reference not displayed, field 665 used
    n: Not applicable

# $w in 700-785
linking:
  00:
    name: Link display
    a: Link not displayed
    b: Link not displayed, field 788 used
    c: Link not displayed, non-7XX field used
    n: Not applicable
  01:
    name: Replacement complexity
    a: Heading replacement does not require review
    b: Heading replacement requires review
    n: Not applicable
