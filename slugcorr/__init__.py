"""Design, analyse and correct slug tests.

The names in `__init__.pyi` are the public interface. Each loads on first use, so that importing the
package costs nothing. The modules behind them are internal, and may change between releases.
"""

import lazy_loader

from slugcorr.core.version import VERSION as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ += ["__version__"]
