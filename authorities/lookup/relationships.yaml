# Usual relationships for $i, each with the RDA Registry element that says the same in $4.
# By field and kind of heading, the most used first. An element holds only for its own kind of heading.

base: http://rdaregistry.info/Elements/a/

fields:
  368 person:
    Term of rank or honour or office: P50110
  368 body:
    Category of corporate body: P50237
    Category of government: P50238
  368 meeting:
    Category of corporate body: P50237
  368 place:
    Category of government: P50238

  373 person:
    Employer: P50096
    Graduate of: P50253
    Student at: P50288
    Member of: P50095
    Officer of: P50234
    Chief executive of: P50286
    Trustee of: P50287
    Founded corporate body: P50112
    Family: P50233
  373 family:
    Founded corporate body: P50062
    Sponsored corporate body: P50063
  373 body:
    Hierarchical superior: P50008
    Member of: P50230
    Broader affiliated body: P50240
    Founding corporate body: P50007
    Sponsoring corporate body: P50015
    Founding family: P50020
  373 meeting:
    Sponsoring corporate body: P50015
    Hierarchical superior: P50008
    Jointly held conference: P50303

  376 family:
    Category of family: P50051
    Prominent member of family: P50060
    Hereditary term of honour: P50059
