"""Which model serves which table of a case file."""

from typing import Any

from fdplate.floor.model import FloorModel
from fdplate.models.base import LinearModel, Model
from fdplate.models.panel import PanelModel
from fdplate.models.strip import StripModel

LINEAR_MODELS: dict[str, type[LinearModel[Any]]] = {"panel": PanelModel, "strip": StripModel}
MODELS: dict[str, type[Model[Any]]] = {**LINEAR_MODELS, "floor": FloorModel}
