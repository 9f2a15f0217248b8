"""New fields with their maps, roots, and periods."""

from .fields import absolute_field, extension, subfield

# Released pickles of these functions name this module.
__all__ = ["absolute_field", "extension", "subfield"]
