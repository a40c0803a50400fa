"""Areas that a reader can picture. The paper's are in arbitrary units, so these are our choice."""

from ecowidgets.numerals import number
from ecowidgets.systems.enrichment_scale.model import EnrichmentScale

# The usual reef is then 20 ha, and the median field experiment is about 1 m² of it.
_SQUARE_METRES_IN_A_UNIT = 2000
_HECTARE = 10_000


def reef_area(model: EnrichmentScale) -> float:
    """In m²."""
    return model.total_area * _SQUARE_METRES_IN_A_UNIT


def plot_area(model: EnrichmentScale) -> float:
    """In m²."""
    return float(f"{model.scale * reef_area(model):.12g}")


def reef_size(model: EnrichmentScale) -> str:
    return f"{number(reef_area(model) / _HECTARE)} ha"


def plot_size(model: EnrichmentScale) -> str:
    return f"{number(plot_area(model), 2)} m²"
