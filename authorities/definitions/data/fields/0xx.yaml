# 0XX: control fields, numbers and codes. The keys are explained in docs/validation.md.

001:
  name: Control number (NR)
  control: yes

003:
  name: Control number identifier (NR)
  control: yes

005:
  name: Date and time of latest transaction (NR)
  control: yes
  pattern: '[0-9]{14}\.[0-9]'
  examples:
    - 20240131154500.0

008:
  name: Fixed-length data elements (NR)
  control: yes
  positions: 008

010:
  name: Library of Congress control number (NR)
  needs: a z
  help: The number that identifies this record at the Library of Congress. Its blanks are part of it.
  common: 8
  subfields:
    a:
      name: LC control number (NR)
      syntax: lccn
      padded: yes
    z:
      name: Canceled/invalid LC control number (R)
      padded: yes

014:
  name: Link to bibliographic record for serial or multipart item (R)
  common: 6 8
  subfields:
    a:
      name: Control number of related bibliographic record (NR)
      padded: yes

016:
  name: National bibliographic agency control number (R)
  first:
    name: National bibliographic agency
    blank: Library and Archives Canada
    7: Agency identified in subfield $2
  common: 8
  subfields:
    a:
      name: Record control number (NR)
      padded: yes
    z:
      name: Canceled/invalid record control number (R)
      padded: yes
    2:
      name: Source (NR)
      when: first 7

020:
  name: International Standard Book Number (R)
  common: 6 8
  subfields:
    a:
      name: International Standard Book Number (NR)
      syntax: isbn
    c: Terms of availability (NR)
    q: Qualifying information (R)
    z: Canceled/invalid ISBN (R)

022:
  name: International Standard Serial Number (R)
  common: 0 1 6 8
  subfields:
    a:
      name: International Standard Serial Number (NR)
      syntax: issn
    l: ISSN-L (NR, obsolete)
    m: Canceled ISSN-L (R, obsolete)
    y: Incorrect ISSN (R)
    z: Canceled ISSN (R)
    0:
      name: Authority record control number or standard number (NR)

023:
  name: Cluster ISSN (R)
  first:
    name: Type of Cluster ISSN
    0: ISSN-L
    1: ISSN-H
  common: 0 1 6 8
  subfields:
    a:
      name: Cluster ISSN (NR)
      syntax: issn
    y: Incorrect Cluster ISSN (R)
    z: Canceled Cluster ISSN (R)
    0:
      name: Authority record control number or standard number (NR)
    2: Source (NR)

024:
  name: Other standard identifier (R)
  help: An identifier of the entity in another system, such as ISNI, ORCID or VIAF.
  first:
    name: Type of standard number or code
    7: Source specified in subfield $2
    8: Unspecified type of standard number or code
  common: 0 1 6 7 8
  subfields:
    a: Standard number or code (NR)
    c: Terms of availability (NR)
    d: Additional codes following the standard number or code (NR)
    q: Qualifying information (R)
    z: Canceled/invalid standard number or code (R)
    0:
      name: Authority record control number or standard number (NR)
    1:
      name: Real World Object URI (NR)
    2:
      name: Source (NR)
      syntax: source
      lists: standard-identifier
      usual: isni viaf orcid wikidata uri
      when: first 7

031:
  name: Musical incipits information (R)
  common: u 6 8
  subfields:
    a: Number of work (NR)
    b: Number of movement (NR)
    c: Number of excerpt (NR)
    d: Caption or heading (R)
    e: Role (NR)
    g: Clef (NR)
    m: Voice/instrument (NR)
    n: Key signature (NR)
    o: Time signature (NR)
    p: Musical notation (NR)
    q: General note (R)
    r: Key or mode (NR)
    s: Coded validity note (R)
    t: Text incipit (R)
    y: Link text (R)
    z: Public note (R)
    2: System code (NR)

034:
  name: Coded cartographic mathematical data (R)
  second:
    name: Type of ring
    blank: Not applicable
    0: Outer ring
    1: Exclusion ring
  common: 0 1 3 6 7 8
  subfields:
    d: "Coordinates: westernmost longitude (NR)"
    e: "Coordinates: easternmost longitude (NR)"
    f: "Coordinates: northernmost latitude (NR)"
    g: "Coordinates: southernmost latitude (NR)"
    j: "Declination: northern limit (NR)"
    k: "Declination: southern limit (NR)"
    m: "Right ascension: eastern limit (NR)"
    n: "Right ascension: western limit (NR)"
    p: Equinox (NR)
    r: Distance from earth (NR)
    s: G-ring latitude (R)
    t: G-ring longitude (R)
    x: Beginning date (NR)
    y: Ending date (NR)
    z: Name of extraterrestrial body (NR)
    2: Source (NR)

035:
  name: System control number (R)
  help: The number of this record in another system, after that system's code in parentheses.
  common: 6 8
  subfields:
    a:
      name: System control number (NR)
      padded: yes
    z:
      name: Canceled/invalid system control number (R)
      padded: yes

040:
  name: Cataloging source (NR)
  help: Who made and changed the record, in which language, and by which rules.
  common: 6 8
  subfields:
    a: Original cataloging agency (NR)
    b:
      name: Language of cataloging (NR)
      syntax: language
    c: Transcribing agency (NR)
    d: Modifying agency (R)
    e:
      name: Description conventions (R)
      syntax: source
      lists: description-convention
      usual: rda
    f:
      name: Subject heading or thesaurus conventions (NR)
      syntax: source
      lists: subject genre-form name-title occupation

042:
  name: Authentication code (NR)
  subfields:
    a: Authentication code (R)

043:
  name: Geographic area code (R)
  common: 0 1 6 7 8
  subfields:
    a: Geographic area code (R)
    b: Local GAC code (R)
    c: ISO code (R)
    2: Source of local code (R)

045:
  name: Time period of heading (NR)
  first:
    name: Type of time period in subfield $b or $c
    blank: Subfield $b or $c not present
    0: Single date/time
    1: Multiple single dates/times
    2: Range of dates/times
  common: 6 8
  subfields:
    a: Time period code (R)
    b: Formatted 9999 B.C. through C.E. time period (R)
    c: Formatted pre-9999 B.C. time period (R)

046:
  name: Special coded dates (R)
  help: Dates of the entity in a form that machines can read.
  needs: f g k l o p q r s t
  examples:
    - $f1903-06-25$g1950-01-21$2edtf
    - $q1887$2edtf
  common: s t u v 3 6 8
  subfields:
    f:
      name: Birth date (NR)
      syntax: coded-date
    g:
      name: Death date (NR)
      syntax: coded-date
      ends: f
    k:
      name: Beginning or single date created (NR)
      syntax: coded-date
    l:
      name: Ending date created (NR)
      syntax: coded-date
      ends: k
    o:
      name: Single or starting date for aggregated content (NR)
      syntax: coded-date
    p:
      name: Ending date for aggregated content (NR)
      syntax: coded-date
      ends: o
    q:
      name: Establishment date (NR)
      syntax: coded-date
    r:
      name: Termination date (NR)
      syntax: coded-date
      ends: q
    s:
      syntax: coded-date
    t:
      syntax: coded-date
    x: Nonpublic note (R)
    z: Public note (R)
    2:
      name: Source of date scheme (NR)
      role: source
      syntax: source
      lists: date-time
      usual: edtf

050:
  name: Library of Congress call number (R)
  second:
    name: Source of call number
    blank: No information provided (obsolete)
    0: Assigned by LC
    4: Assigned by agency other than LC
  common: 0 1 5 6 8
  subfields:
    a: Classification number (NR)
    b: Item number (NR)
    d: Volumes/dates to which call number applies (NR)

052:
  name: Geographic classification (R)
  first:
    name: Code source
    blank: Library of Congress Classification
    0: U.S. Dept. of Defense Classification (obsolete)
    1: U.S. Dept. of Defense Classification
    7: Source specified in subfield $2
  common: 0 1 6 8
  subfields:
    a: Geographic classification area code (NR)
    b: Geographic classification subarea code (R)
    d: Populated place name (R)
    2: Code source (NR)

053:
  name: LC classification number (R)
  second:
    name: Source of classification number
    blank: No information provided (obsolete)
    0: Assigned by LC
    4: Assigned by agency other than LC
  common: 0 1 5 6 8
  subfields:
    a: "Classification number: single number or beginning of span (NR)"
    b: "Classification number: end of span (NR)"
    c: Explanatory term (NR)

055:
  name: Library and Archives Canada call number (R)
  second:
    name: Source of call number
    0: Assigned by LAC
    4: Assigned by agency other than LAC
  common: 0 1 5 6 8
  subfields:
    a: Classification number (NR)
    b: Item number (NR)
    d: Volumes/dates to which call number applies (NR)
    2: Number source (NR)

060:
  name: National Library of Medicine call number (R)
  second:
    name: Source of call number
    0: Assigned by NLM
    4: Assigned by agency other than NLM
  common: 0 1 5 6 8
  subfields:
    a: Classification number (NR)
    b: Item number (NR)
    d: Volumes/dates to which call number applies (NR)

065:
  name: Other classification number (R)
  common: 0 1 5 6 7 8
  subfields:
    a: "Classification number: single number or beginning of span (NR)"
    b: "Classification number: end of span (NR)"
    c: Explanatory term (NR)
    2: Number source (NR)

066:
  name: Character sets present (NR)
  subfields:
    a: Primary G0 character set (NR)
    b: Primary G1 character set (NR)
    c: Alternate G0 or G1 character set (R)

070:
  name: National Agricultural Library call number (R)
  common: 0 1 6 8
  subfields:
    a: Classification number (NR)
    b: Item number (NR)
    d: Volumes/dates to which call number applies (NR)

072:
  name: Subject category code (R)
  second:
    name: Code source
    blank: No information provided
    0: NAL subject category code list
    7: Source specified in subfield $2
  common: 6 8
  subfields:
    a: Subject category code (NR)
    x: Subject category code subdivision (R)
    2: Code source (NR)

073:
  name: Subdivision usage (NR)
  common: 6 8
  subfields:
    a: Subdivision usage (R)
    z: Code source (NR)

075:
  name: Type of entity (R)
  common: 0 1
  subfields:
    a: Type of entity term (R)
    b: Type of entity code (R)
    2: Source (NR)

080:
  name: Universal Decimal Classification number (R)
  first:
    name: Type of edition
    blank: No information provided
    0: Full
    1: Abridged
  common: 0 1 6 8
  subfields:
    a: Universal Decimal Classification number (NR)
    b: Item number (NR)
    x: Common auxiliary subdivision (R)
    2: Edition identifier (NR)

082:
  name: Dewey decimal call number (R)
  first:
    name: Type of edition
    0: Full
    1: Abridged
    7: Other edition specified in subfield $2
  second:
    name: Source of call number
    blank: No information provided
    0: Assigned by LC
    4: Assigned by agency other than LC
  common: 0 1 5 6 8
  subfields:
    a: Classification number (NR)
    b: Item number (NR)
    d: Volumes/dates to which call number applies (NR)
    2: Edition information (NR)

083:
  name: Dewey decimal classification number (R)
  first:
    name: Type of edition
    0: Full
    1: Abridged
    7: Other edition specified in subfield $2
  second:
    name: Source of classification number
    0: Assigned by LC
    4: Assigned by agency other than LC
  common: 0 1 5 6 8
  subfields:
    a: "Classification number: single number or beginning of span (NR)"
    b: "Classification number: end of span (NR)"
    c: Explanatory term (NR)
    y: Table sequence number for internal subarrangement or add table (R)
    z: "Table identification: table number (NR)"
    2: Edition information (NR)

086:
  name: Government document call number (R)
  first:
    name: Number source
    blank: Source specified in subfield $2
    0: Superintendent of Documents Classification System
    1: "Government of Canada Publications: Outline of Classification"
  common: 5 6 8
  subfields:
    a: Call number (NR)
    d: Volumes/dates to which call number applies (NR)
    z: Canceled/invalid call number (R)
    2: Number source (NR)

087:
  name: Government document classification number (R)
  first:
    name: Number source
    blank: Source specified in subfield $2
    0: Superintendent of Documents Classification System
    1: "Government of Canada Publications: Outline of Classification"
  common: 0 1 6 8
  subfields:
    a: "Classification number: single number or beginning of span (NR)"
    b: "Classification number: end of span (NR)"
    c: Explanatory information (NR)
    2: Number source (NR)

090:
  name: Local call number (series) (R, obsolete)
  subfields:
    a: Classification number (NR)
    b: Item number (NR)
    d: Volumes/dates to which call number applies (NR)
