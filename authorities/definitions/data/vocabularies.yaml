# What is known of the most used vocabularies, by source code.
#   identifiers: how a $0 from this vocabulary begins. Blanks, and the "s" of https, are ignored.
#   includes:    vocabularies whose headings are valid in this one too.
#   miswritten:  what people type in $2 when they mean this code.

naf:
  identifiers: [http://id.loc.gov/authorities/names/, (DLC)n]
  miswritten: [naco, lcnaf, lcnaco, lcna]
lcsh:
  identifiers: [http://id.loc.gov/authorities/subjects/, (DLC)sh]
  includes: [naf]
lcshac:
  identifiers: [http://id.loc.gov/authorities/childrensSubjects/, (DLC)sj]
  includes: [lcsh, naf]
lcgft:
  identifiers: [http://id.loc.gov/authorities/genreForms/, (DLC)gf]
lcdgt:
  identifiers: [http://id.loc.gov/authorities/demographicTerms/, (DLC)dg]
lcmpt:
  identifiers: [http://id.loc.gov/authorities/performanceMediums/, (DLC)mp]
aat:
  identifiers: [http://vocab.getty.edu/aat/, http://vocab.getty.edu/page/aat/]
fast:
  identifiers: [http://id.worldcat.org/fast/, (OCoLC)fst]
gnd:
  identifiers: [http://d-nb.info/gnd/, (DE-588)]
mesh:
  identifiers: [http://id.nlm.nih.gov/mesh/, (DNLM)D]
  includes: [naf]
