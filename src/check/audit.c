/* The plain check, which audits a kind's shortcuts: its test of feasibility, its vectors and its
 * use of symmetry. It takes none of them, and no floating point. A larger game gets a spot check.
 *
 * It tries T and exchange at s* on every deviation, with vectors straight from the payoffs, and
 * compares the certificates' vectors with those. A spot check proves nothing. */
#include "base/memory.h"
#include "check/check.h"
#include "number/number.h"

/* In operations on numbers of a few words. It admits 8 players with two actions, which take about
 * 3 ms. */
enum { BUDGET = 20000, FEW_WORDS = 4 };

enum { SPOT_CHECKED_PLAYERS = 4 };

/* A matrix in whole numbers: each column, and the margin with it, times a common denominator. */
typedef struct {
    size_t n;
    mpq_t *shares; /* [to][from], or NULL if there is no matrix */
    mpq_t *margins;
    size_t words; /* in the longest denominator */
} plain_matrix;

typedef struct {
    plain_matrix matrices[2];
    mpq_t cost, term;
    uint32_t tempted; /* a player, plus 1 */
} audit;

static void scale_column(plain_matrix *m, const problem *q, const matrix *shares, uint32_t to) {
    mpq_t *column = m->shares + to * m->n;
    mpq_ptr scale = m->margins[to];
    mpq_set_ui(scale, 1, 1);
    for (uint32_t from = 0; from < m->n; from++) {
        matrix_get(column[from], shares, from, to);
        number_widen(mpq_numref(scale), column[from]);
    }
    for (uint32_t from = 0; from < m->n; from++)
        mpq_mul(column[from], column[from], scale);
    m->words = GREATER(m->words, mpz_size(mpq_numref(scale)));
    mpq_mul(m->margins[to], scale, q->margin);
}

static plain_matrix plain_matrix_of(const problem *q, const matrix *shares) {
    const size_t n = shares ? q->game->players : 0;
    plain_matrix m = {n, shares ? mem_rationals(n * n) : NULL, mem_rationals(n), 0};
    for (uint32_t to = 0; to < n; to++)
        scale_column(&m, q, shares, to);
    return m;
}

static void try_vector(void *context, uint32_t player, mpq_t *vector) {
    audit *a = context;
    for (const plain_matrix *m = a->matrices; m < a->matrices + LENGTH(a->matrices); m++) {
        if (!m->shares)
            continue;
        mpq_set_ui(a->cost, 0, 1);
        for (size_t from = 0; from < m->n; from++)
            if (mpq_sgn(m->shares[player * m->n + from]))
                number_addmul(a->cost, m->shares[player * m->n + from], vector[from], a->term);
        if (mpq_cmp(a->cost, m->margins[player]) < 0)
            a->tempted = player + 1;
    }
}

static bool has_plain_vector(const goal *aim, const deviation *d) {
    runs quick = {0};
    runs plain = {0};
    mpq_t one, other;
    mpq_inits(one, other, NULL);
    game_vector(&quick, aim, d);
    aim->game->kind->form->plain_vector(&plain, aim, d);
    bool same = true;
    for (uint32_t j = 0; j < aim->game->players && same; j++) {
        runs_get(one, &quick, j);
        runs_get(other, &plain, j);
        same = mpq_equal(one, other);
    }
    mpq_clears(one, other, NULL);
    runs_clear(&quick);
    runs_clear(&plain);
    return same;
}

static bool audit_vectors(task *t, const rtmx_result *result, const deviations *forcing) {
    const goal *aim = &result->question.aim;
    bool same = true;
    for (size_t k = 0; k < forcing->count; k++)
        same = same && has_plain_vector(aim, &forcing->items[k]);
    for (proof_kind kind = PROOF_LEVEL; kind < ALL_PROOFS; kind++)
        for (size_t k = 0; result_needs(result, kind) && k < result->proofs[kind].count; k++)
            same = same && has_plain_vector(aim, &result->proofs[kind].items[k].d);
    return same || task_fault(t, "the rules give a deviation a vector that the payoffs do not");
}

static void fault_tempted(task *t, uint32_t player) {
    task_fault(t, "the rules passed a matrix that leaves player %u tempted", player + 1);
}

/* False if that is past the budget. */
static bool try_every_deviation(task *t, const rtmx_result *result, const deviations *forcing,
                                const matrix *const shares[2]) {
    const problem *q = &result->question;
    const deviation_form *form = q->aim.game->kind->form;
    const uint64_t effort = form->listing_effort(&q->aim);
    if (effort > BUDGET)
        return false;
    audit a = {.matrices = {plain_matrix_of(q, shares[0]), plain_matrix_of(q, shares[1])}};
    mpq_inits(a.cost, a.term, NULL);
    const size_t words = GREATER(a.matrices[0].words, a.matrices[1].words);
    const bool affordable = effort * (1 + words / FEW_WORDS) <= BUDGET;
    if (affordable && audit_vectors(t, result, forcing))
        form->list_vectors(&q->aim, try_vector, &a);
    if (a.tempted)
        fault_tempted(t, a.tempted - 1);
    for (plain_matrix *m = a.matrices; m < a.matrices + LENGTH(a.matrices); m++) {
        mem_free_rationals(m->shares, m->n * m->n);
        mem_free_rationals(m->margins, m->n);
    }
    mpq_clears(a.cost, a.term, NULL);
    return affordable;
}

/* It proves nothing, but a test of feasibility that is wrong is usually wrong for most players. */
static void try_some_deviations(task *t, const problem *q, const matrix *const shares[2]) {
    const orbits *o = &q->aim.symmetry;
    deviations samples = {0};
    const uint32_t step = orbits_rows(o) / SPOT_CHECKED_PLAYERS + 1;
    for (uint32_t row = step / 2; row < orbits_rows(o); row += step)
        q->aim.game->kind->form->samples(&samples, &q->aim, orbits_leader(o, row));
    mpq_t cost;
    mpq_init(cost);
    runs vector = {0};
    runs column = {0};
    for (const deviation *d = samples.items; d && d < samples.items + samples.count; d++) {
        game_vector(&vector, &q->aim, d);
        for (size_t m = 0; m < 2; m++) {
            if (!shares[m])
                continue;
            matrix_column(&column, shares[m], d->player);
            runs_dot(cost, &vector, &column);
            if (mpq_cmp(cost, q->margin) < 0)
                fault_tempted(t, d->player);
        }
    }
    runs_clear(&vector);
    runs_clear(&column);
    mpq_clear(cost);
    deviations_clear(&samples);
}

bool check_audit(task *t, const rtmx_result *result, const deviations *forcing) {
    const problem *q = &result->question;
    const optional *s_star = &result->said.level[RTMX_S_STAR];
    matrix *exchange = s_star->exists ? matrix_exchange(q->game->players, s_star->value) : NULL;
    const matrix *const shares[2] = {result->status == RTMX_APPROXIMATE ? NULL : result->shares,
                                     exchange};
    if (!try_every_deviation(t, result, forcing, shares))
        try_some_deviations(t, q, shares);
    matrix_free(exchange);
    return task_ok(t);
}
