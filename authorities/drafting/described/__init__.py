"""The fields that an outside description supports, offered one by one, and the 670 for those that are taken."""

from .accepting import Offer, accepted, citation
from .offering import doubts, heading_offer, offers, passing

__all__ = ["Offer", "accepted", "citation", "doubts", "heading_offer", "offers", "passing"]
