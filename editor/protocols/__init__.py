"""What other systems speak: OAI-PMH, SRU, reconciliation, linked data and the JSON API, each behind `guard`."""
