/* A kind's search: whatever helps the solver to find the deviations that matter. It may use any
 * means, and promises nothing. A fault here costs time or gives an internal error, because the
 * checker sees none of this. Without a search, the solver asks the rules. */
#ifndef RTMX_MODEL_SEARCH_H
#define RTMX_MODEL_SEARCH_H

#include "model/result.h"
#include "number/twofold.h"

/* Any member may be NULL. */
typedef struct game_search {
    /* In doubles: some deviations that cost less than the margin under the dense matrix
     * shares[from][to]. *state starts as NULL, and lasts until `end`. It is not called under the
     * Nash concept, which has few deviations. */
    bool (*propose)(task *t, deviations *found, void **state, const goal *aim, const double *shares,
                    double margin);
    /* The same for deviations that doubles cannot tell from ties. It shares the state. */
    bool (*propose_finely)(task *t, deviations *found, void **state, const goal *aim,
                           const twofold *shares, twofold margin);
    void (*end)(void *state);

    /* For each player in turn, one deviation that is its cheapest under every matrix. */
    void (*temptations)(deviations *found, const goal *aim);

    /* Replaces each deviation of the proofs by all its images under the symmetry. */
    void (*unfold)(rtmx_result *result);
} game_search;

#endif
