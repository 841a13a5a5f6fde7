"""Where the app and the shipped models are: beside the package in a clone, inside it in a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app" / "app.py").is_file() else _PACKAGE.parent
SHIPPED_MODELS = APP_ROOT / "models"
OWN_MODELS = "DEVCORE_MODELS"  # the environment variable that `devcore app --models` sets
