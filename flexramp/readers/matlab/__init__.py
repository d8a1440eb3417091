"""The values that a MATLAB file assigns, worked out without running it.

Only numbers, matrices, arithmetic, indexing and a few functions are understood. Anything else that is assigned to a
variable leaves it `Unknown`, with the reason, and whoever needs that variable refuses the file.
"""

from flexramp.readers.matlab.expressions import Unknown, Value
from flexramp.readers.matlab.statements import Script, follow

__all__ = ["Script", "Unknown", "Value", "follow"]
