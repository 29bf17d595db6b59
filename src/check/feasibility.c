/* Whether a matrix is one of the problem's, and resolves it. */
#include "base/chunks.h"
#include "check/check.h"

static bool check_signs(verdict *v, const matrix *shares) {
    const matrix_entry *negative = matrix_find_negative(shares);
    return !negative || verdict_reject(v, "player %u gives a negative share",
                                       orbits_leader(&shares->symmetry, negative->row) + 1);
}

typedef struct {
    const matrix *shares;
    bool excess;
    uint32_t wrong[MOST_CHUNKS]; /* the first such row of each chunk, plus 1 */
} summing;

static void sum_rows(void *context, chunk rows) {
    summing *s = context;
    for (uint32_t row = rows.first; row < rows.end; row++) {
        const int32_t surplus = matrix_row_surplus(s->shares, row);
        if (surplus > 0 || (surplus < 0 && !s->excess)) {
            s->wrong[rows.number] = row + 1;
            return;
        }
    }
}

static bool check_sums(task *t, verdict *v, const matrix *shares, bool excess) {
    const orbits *o = &shares->symmetry;
    summing s = {.shares = shares, .excess = excess};
    if (!chunks_run(t, matrix_workers(t, shares), orbits_rows(o), sum_rows, &s))
        return false;
    for (size_t k = 0; k < MOST_CHUNKS; k++)
        if (s.wrong[k])
            return verdict_reject(v, "the shares of player %u sum to %s than 1",
                                  orbits_leader(o, s.wrong[k] - 1) + 1,
                                  matrix_row_surplus(shares, s.wrong[k] - 1) > 0 ? "more" : "less");
    return !v->reason;
}

bool check_deviations(task *t, verdict *v, const problem *q, const matrix *shares, size_t enough,
                      const char *what) {
    const query below_margin = {shares, q->margin, false};
    return game_some_violations(t, &v->witnesses, &q->aim, &below_margin, enough) &&
           (v->witnesses.count == 0 ||
            verdict_reject(v, "%s player %u tempted", what, v->witnesses.items[0].player + 1));
}

bool check_matrix(task *t, verdict *v, const problem *q, const matrix *shares) {
    return check_signs(v, shares) && check_sums(t, v, shares, q->excess) &&
           check_deviations(t, v, q, shares, SIZE_MAX, "the transfers leave");
}
