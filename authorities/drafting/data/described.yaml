# From an outside description to fields. The Spanish and French are model-translated.

# What a service can say: [the tag and subfield, its words in a 670 in English, in Spanish, in French]
relations:
  born: [046f, born, nacimiento, naissance]
  died: [046g, died, fallecimiento, décès]
  published: [046k, published, publicación, publication]
  established: [046q, established, fundación, fondation]
  terminated: [046r, terminated, disolución, dissolution]
  type: [368a, type, tipo, type]
  birthplace: [370a, place of birth, lugar de nacimiento, lieu de naissance]
  deathplace: [370b, place of death, lugar de fallecimiento, lieu de décès]
  country: [370c, country, país, pays]
  seat: [370e, located in, sede, siège]
  field: [372a, field of work, campo de actividad, domaine d'activité]
  employment: [373a, employment, empleo, emploi]
  education: [373a, education, formación, formation]
  membership: [373a, member of, miembro de, membre de]
  affiliation: [373a, affiliation, afiliación, affiliation]
  occupation: [374a, occupation, ocupación, profession]
  form: [380a, form, forma, forme]
  genre: [380a, genre, género, genre]
  variant: [4XXa, other name, otro nombre, autre nom]
  creator: [1XXa, by, de, de]
languages: [eng, spa, fre]

# The services' words for what words.yaml has under another.
synonyms:
  university teacher: professor
  assistant professor: professor
  associate professor: professor
  senior lecturer: professor
  public university: university
  private university: university

# The services mean the present state, which LC tells from an earlier one or a namesake.
states:
  Georgia: Georgia (Republic)
  North Korea: Korea (North)
  People's Republic of China: China
  Russia: Russia (Federation)
  South Korea: Korea (South)
  United States of America: United States
  Czechia: Czech Republic
  Kingdom of the Netherlands: Netherlands
  The Netherlands: Netherlands
  Türkiye: Turkey

# ISO 3166 codes. ORCID gives a country in no other way.
codes: {
  AF: Afghanistan, AL: Albania, AM: Armenia, AR: Argentina, AT: Austria, AU: Australia, BA: Bosnia and Herzegovina,
  BD: Bangladesh, BE: Belgium, BG: Bulgaria, BO: Bolivia, BR: Brazil, BY: Belarus, CA: Canada, CH: Switzerland,
  CI: Côte d'Ivoire, CL: Chile, CM: Cameroon, CN: China, CO: Colombia, CR: Costa Rica, CU: Cuba, CZ: Czech Republic,
  DE: Germany, DK: Denmark, DO: Dominican Republic, DZ: Algeria, EC: Ecuador, EE: Estonia, EG: Egypt, ES: Spain,
  ET: Ethiopia, FI: Finland, FR: France, GB: United Kingdom, GE: Georgia, GH: Ghana, GR: Greece, GT: Guatemala,
  HN: Honduras, HR: Croatia, HT: Haiti, HU: Hungary, ID: Indonesia, IE: Ireland, IL: Israel, IN: India, IQ: Iraq,
  IR: Iran, IS: Iceland, IT: Italy, JM: Jamaica, JP: Japan, KE: Kenya, KR: South Korea, LB: Lebanon, LK: Sri Lanka,
  LT: Lithuania, LU: Luxembourg, LV: Latvia, MA: Morocco, MD: Moldova, MX: Mexico, MY: Malaysia, NG: Nigeria,
  NI: Nicaragua, NL: Netherlands, NO: Norway, NP: Nepal, NZ: New Zealand, PA: Panama, PE: Peru, PH: Philippines,
  PK: Pakistan, PL: Poland, PT: Portugal, PY: Paraguay, RO: Romania, RS: Serbia, RU: Russia, SE: Sweden, SG: Singapore,
  SI: Slovenia, SK: Slovakia, SN: Senegal, SV: El Salvador, SY: Syria, TH: Thailand, TN: Tunisia, TR: Turkey,
  TW: Taiwan, TZ: Tanzania, UA: Ukraine, UG: Uganda, US: United States, UY: Uruguay, VE: Venezuela, VN: Vietnam,
  ZA: South Africa, ZW: Zimbabwe,
}
