"""What the user tells Taishin that the model does not."""

from taishin.settings.applying import apply_settings
from taishin.settings.loading import load_settings
from taishin.settings.tables import Settings

__all__ = ["Settings", "apply_settings", "load_settings"]
