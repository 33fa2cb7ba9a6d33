"""What the stopping rules and the starts of several folders have in common."""

from typing import Literal

Stop = Literal["change", "residual"]
Start = Literal["zero", "threshold"]

# Wei's (2.11) and (3.19): a run stalls if its residual falls this slowly over so many iterations.
SLOWEST_RATE, RATE_WINDOW = 0.999, 15

# FPC's continuation: the penalty falls by this ratio, once the gradient exceeds it by so little.
STAGE_RATIO, STAGE_EXCESS = 4, 0.2
