"""The built-in examples, designed once for all the tests that only read them."""

from functools import cache

from tulangan.detailing.examples.catalog import EXAMPLES
from tulangan.detailing.pipeline import design_building
from tulangan.detailing.settings.load import parse_settings


@cache
def designed_example(name):
    return design_building(EXAMPLES[name].building(), parse_settings(EXAMPLES[name].project))
