# 8XX: locations, other scripts and provenance. The keys are explained in docs/validation.md.

856:
  name: Electronic location and access (R)
  first:
    name: Access method
    blank: No information provided
    0: Email
    1: FTP
    2: Remote login (Telnet)
    3: Dial-up
    4: HTTP
    7: Method specified in subfield $2
  second:
    name: Relationship
    blank: No information provided
    0: Resource
    1: Version of resource
    2: Related resource
    3: Component part(s) of resource
    4: Version of component part(s) of resource
    8: No display constant generated
  common: u 3 6 8
  subfields:
    a: Host name (R)
    b: Access number (R, obsolete)
    c: Compression information (R)
    d: Path (R)
    e:
      name: Data provenance (R)
      syntax: provenance
    f: Electronic name (R)
    g: Persistent identifier (R)
    h: Non-functioning Uniform Resource Identifier (R)
    i: Instruction (R, obsolete)
    j: Bits per second (NR, obsolete)
    k: Password (NR, obsolete)
    l: Standardized information governing access (R)
    m: Contact for access assistance (R)
    n: Terms governing access (R)
    o: Operating system (NR)
    p: Port (NR)
    q: Electronic format type (R)
    r: Standardized information governing use and reproduction (R)
    s: File size (R)
    t: Terms governing use and reproduction (R)
    u:
      syntax: uri
    v: Hours access method available (R)
    w:
      name: Record control number (R)
      padded: yes
    x: Nonpublic note (R)
    y: Link text (R)
    z: Public note (R)
    2:
      name: Access method (NR)
      when: first 7
    7: Access status (NR)

857:
  name: Electronic archive location and access (R)
  first:
    name: Access method
    blank: No information provided
    1: FTP
    4: HTTP
    7: Method specified in subfield $2
  second:
    name: Relationship
    blank: No information provided
    0: Resource
    1: Version of resource
    2: Related resource
    3: Component part(s) of resource
    4: Version of component part(s) of resource
    8: No display constant generated
  common: u 3 5 6 8
  subfields:
    b: Name of archiving agency (NR)
    c: Name of Web archive or digital archive repository (NR)
    d: Date range of archived material (NR)
    e:
      name: Data provenance (R)
      syntax: provenance
    f: Archive completeness (NR)
    g: Persistent identifier (R)
    h: Non-functioning Uniform Resource Identifier (R)
    l: Standardized information governing access (R)
    m: Contact for access assistance (R)
    n: Terms governing access (R)
    q: Electronic format type (R)
    r: Standardized information governing use and reproduction (R)
    s: File size (R)
    t: Terms governing use and reproduction (R)
    u:
      syntax: uri
    x: Nonpublic note (R)
    y: Link text (R)
    z: Public note (R)
    2:
      name: Access method (NR)
      when: first 7
    5:
      name: Institution to which field applies (NR)
    7: Access status (NR)

880:
  name: Alternate graphic representation (R)
  help: Another field of this record in a different script. It takes the indicators and subfields of the field that its $6 names.
  examples:
    - $6100-01$a田中春
  common: 6

883:
  name: Metadata provenance (R)
  first:
    name: Method of assignment
    blank: No information provided/not applicable
    0: Fully machine-generated
    1: Partially machine-generated
    2: Not machine-generated
  common: u 0 1 8
  subfields:
    a: Creation process (NR)
    c: Confidence value (NR)
    d: Creation date (NR)
    q: Assigning or generating agency (NR)
    u:
      name: Uniform Resource Identifier (NR)
    w:
      name: Bibliographic record control number (R)
      padded: yes
    x: Validity end date (NR)

884:
  name: Description conversion information (R)
  common: u
  subfields:
    a: Conversion process (NR)
    g: Conversion date/time (NR)
    k: Identifier of source metadata (NR)
    q: Conversion agency (NR)

885:
  name: Matching information (R)
  common: 0 1 5
  subfields:
    a: Matching information (NR)
    b: Status of matching and its checking (NR)
    c: Confidence value (NR)
    d: Generation date (NR)
    w:
      name: Record control number (R)
      padded: yes
    x: Nonpublic note (R)
    z: Public note (R)
    2: Source (NR)
    5:
      name: Institution to which field applies (NR)
