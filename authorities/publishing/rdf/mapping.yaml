# How MARC becomes RDF. It follows id.loc.gov, but for 380, for which MADS has no property.

prefixes:
  madsrdf: http://www.loc.gov/mads/rdf/v1#
  skos: http://www.w3.org/2004/02/skos/core#
  bf: http://id.loc.gov/ontologies/bibframe/
  foaf: http://xmlns.com/foaf/0.1/
  identifiers: http://id.loc.gov/vocabulary/identifiers/
  edtf: http://id.loc.gov/datatypes/edtf/
  owl: http://www.w3.org/2002/07/owl#
  rdf: http://www.w3.org/1999/02/22-rdf-syntax-ns#
  rdfs: http://www.w3.org/2000/01/rdf-schema#

# By the kind of heading. Where that does not tell, by the end of its tag.
classes:
  person: madsrdf:PersonalName
  family: madsrdf:FamilyName
  body: madsrdf:CorporateName
  meeting: madsrdf:ConferenceName
  place: madsrdf:Geographic
  work: madsrdf:NameTitle
  topic: madsrdf:Topic
  genre: madsrdf:GenreForm
classes_by_tag:
  "30": madsrdf:Title
  "48": madsrdf:Temporal
  "62": madsrdf:Medium
  "80": madsrdf:Topic
  "81": madsrdf:Geographic
  "82": madsrdf:Temporal
  "85": madsrdf:GenreForm

# The classes of the real thing that a heading names.
things:
  person: [foaf:Person, bf:Person]
  family: [foaf:Group, bf:Family]
  body: [foaf:Organization, bf:Organization]
  meeting: [foaf:Organization, bf:Meeting]
  place: [bf:Place]

# A 5XX, by $w/0.
relations:
  a: [madsrdf:hasEarlierEstablishedForm, rdfs:seeAlso]
  b: [madsrdf:hasLaterEstablishedForm, rdfs:seeAlso]
  g: [madsrdf:hasBroaderAuthority, skos:broader]
  h: [madsrdf:hasNarrowerAuthority, skos:narrower]
  n: [madsrdf:hasReciprocalAuthority, skos:related]
  other: [madsrdf:hasRelatedAuthority, rdfs:seeAlso]

notes:
  "667": [madsrdf:editorialNote, skos:editorialNote]
  "677": [madsrdf:definitionNote, skos:definition]
  "678": [madsrdf:note, skos:note]
  "680": [madsrdf:scopeNote, skos:scopeNote]
  "681": [madsrdf:exampleNote, skos:example]
  "682": [madsrdf:deletionNote, skos:changeNote]
  "688": [madsrdf:historyNote, skos:historyNote]

sources:
  "670": found
  "675": notfound

# In 046, of the thing.
dates:
  f: madsrdf:birthDate
  g: madsrdf:deathDate
  q: madsrdf:establishDate
  r: madsrdf:terminateDate
  s: madsrdf:activityStartDate
  t: madsrdf:activityEndDate

# Subfields that each become a node with a label. It is said of the thing, unless `of` says otherwise.
# With `real`, the term is a place, body or person rather than a concept, and a $1 names it before a $0.
terms:
  046k: {property: madsrdf:creationDateStart, of: authority}
  046l: {property: madsrdf:creationDateEnd, of: authority}
  368a: &descriptor {property: madsrdf:entityDescriptor, class: skos:Concept}
  368b: *descriptor
  368c: *descriptor
  368d: {property: madsrdf:honoraryTitle, class: skos:Concept}
  370a: {property: madsrdf:birthPlace, class: madsrdf:Geographic, real: yes}
  370b: {property: madsrdf:deathPlace, class: madsrdf:Geographic, real: yes}
  370c: &locale {property: madsrdf:associatedLocale, class: madsrdf:Geographic, real: yes}
  370e: *locale
  370f: *locale
  370g: {property: madsrdf:workOrigin, class: madsrdf:Geographic, real: yes, of: authority}
  372a: {property: madsrdf:fieldOfActivity, class: skos:Concept}
  373a: {property: madsrdf:organization, class: madsrdf:Organization, real: yes, of: affiliation}
  374a: {property: madsrdf:occupation, class: madsrdf:Occupation}
  376a: *descriptor
  376b: {property: madsrdf:prominentFamilyMember, class: madsrdf:RWO, real: yes}
  378q: {property: madsrdf:fullerName, class: madsrdf:PersonalName, of: authority}
  380a: {property: bf:genreForm, class: bf:GenreForm, of: authority}

languages: http://id.loc.gov/vocabulary/languages/

# Vocabularies that have an address. Under it, each record is found by its LCCN.
schemes:
  naf: http://id.loc.gov/authorities/names
  lcsh: http://id.loc.gov/authorities/subjects
  lcshac: http://id.loc.gov/authorities/childrensSubjects
  lcgft: http://id.loc.gov/authorities/genreForms
  lcdgt: http://id.loc.gov/authorities/demographicTerms
  lcmpt: http://id.loc.gov/authorities/performanceMediums
