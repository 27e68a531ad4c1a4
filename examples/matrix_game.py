"""OBOE's UAX: the mixed strategy u that maximises min u.A x over the opponent's strategies x.

The cuts' weights give the opponent's best strategy too.
"""

import numpy as np

import walras
from walras.results import Vector

PAYOFF = np.array([[0.0, -1.0, 2.0], [1.0, 0.0, -1.0], [-2.0, 1.0, 0.0]])  # rock, paper, scissors


def best_reply(u: Vector, _block: int) -> walras.Cut:
    reply = int(np.argmin(u @ PAYOFF))
    return walras.Cut(u @ PAYOFF[:, reply], PAYOFF[:, reply], primal=np.eye(3)[reply])


result = walras.maximise(best_reply, 3, lower=0, upper=1, equalities=(np.ones(3), 1))
print(result.x.round(4), result.primal.round(4))
assert np.allclose([result.x, result.primal], [0.25, 0.5, 0.25], atol=1e-5)
