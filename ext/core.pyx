"""The compiled core: one included file per job.

A card is 4 x rank + suit. Position 0 is the big blind and position 1 the button. Actions are fold 0,
call 1 and raise 2. Functions callable from Python check their arguments; the C functions trust theirs.
"""

from libc.math cimport NAN, log, sqrt
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

import numpy as np

from holdem_agent.errors import InputError

include "support.pxi"
include "tree.pxi"
include "cards.pxi"
include "evaluator.pxi"
include "ranks.pxi"
include "strength.pxi"
include "buckets.pxi"
include "strategy.pxi"
include "backup.pxi"
include "runouts.pxi"
include "expectimax.pxi"
include "implied.pxi"
include "pooling.pxi"
include "table.pxi"
include "response_river.pxi"
include "response.pxi"
include "luck_cards.pxi"
include "luck.pxi"
include "matchups.pxi"
include "weights.pxi"
include "rollouts.pxi"
include "deal_text.pxi"
include "solver.pxi"
include "bucket_game.pxi"
include "logit_fit.pxi"
include "belief.pxi"
include "anchored.pxi"
