# Words that the rules recognize in headings and terms. Case is ignored.
# A 368 is suggested from the lists a to d, which are named for the subfield that takes the word.
# A qualifier that is not listed may be a place or a date, so nothing is suggested for it.

# The qualifier of a corporate body or meeting: KUON (Television station)
a: [
  Association, Band, Choir, Church, Club, Company, Conference, Exhibition, Festival, Firm, Gallery, Group, Hotel,
  Museum, Musical group, Orchestra, Organization, Political party, Program, Project, Publisher, Radio station,
  Restaurant, School, Ship, Society, Spacecraft, Steamship, Symposium, Television network, Television station,
  Theater company, Workshop,
]

# The qualifier of a place: Cork (Ireland : County)
b: [
  Borough, Canton, City, Colony, Commune, County, Department, District, Duchy, Kingdom, Municipality, Parish,
  Prefecture, Principality, Province, Region, Republic, State, Territory, Town, Township, Village,
]

# $c of a person: Sava, Saint
c: [Apostle, Biblical figure, Blessed, Fictitious character, Legendary character, Mythical animal, Saint, Spirit]

# $c of a person, alone or before "of": Soraya, Princess
d: [
  Antipope, Archbishop, Archduchess, Archduke, Baron, Baroness, Bishop, Brother, Cardinal, Count, Countess, Dame,
  Duchess, Duke, Earl, Emperor, Empress, Father, King, Lady, Lord, Marquess, Mother, Patriarch, Pope, Prince,
  Princess, Queen, Rabbi, Sir, Sister, Sultan, Swami, Viscount, comte, comtesse, duc, duchesse, marquis, vicomte,
]

# The qualifier of a work, from which a 380 is suggested: Cinderella (Choreographic work)
form: [
  Anthem, Ballad, Ballet, Choreographic work, Comic strip, Computer file, Computer game, Essay, Graphic novel, Hymn,
  Motion picture, Musical, Novel, Novella, Opera, Painting, Play, Podcast, Poem, Radio program, Screenplay, Sculpture,
  Series, Short story, Song, Tale, Television program, Video game,
]

# Abbreviations of four letters or more, whose full stop may end a term or a reference
abbreviations: [
  Admin, Akad, Alta, Ariz, Assn, Assoc, Bart, Bros, Calif, Capt, Cent, Coll, Colo, Comm, Comp, Conn, Corp, Dept, Govt, Hist,
  Inst, Intl, Ltda, Mass, Mich, Minn, Miss, Mont, Natl, Nfld, Okla, Phil, Prof, Publ, Sask, Suppl, Tenn, Theol, Univ,
  Wash,
]
