"""A record as linked data: MADS/RDF and SKOS, in Turtle or JSON-LD."""

from .writing import RdfWriter, permanent_path

__all__ = ["RdfWriter", "permanent_path"]
