#include "api/contract.h"

#include "base/limits.h"
#include "base/memory.h"
#include "format/read.h"
#include "number/number.h"
#include "solve/solve.h"

static matrix *copy_array(task *t, mpq_srcptr given, uint32_t n) {
    matrix *shares = matrix_new(orbits_of(ORBITS_NONE, n));
    for (uint32_t from = 0; from < n; from++)
        for (uint32_t to = 0; to < n; to++, given++) {
            if (mpq_sgn(given) < 0)
                task_refuse(t, "matrix[%u][%u] is negative; give shares of 0 or more", from, to);
            matrix_add(shares, from, to, given);
        }
    return matrix_finish(shares);
}

static matrix *read_file(task *t, const goal *aim, const char *path) {
    source s;
    matrix *shares = source_open(t, &s, path) ? read_matrix(&s, aim) : NULL;
    source_close(&s);
    return shares;
}

static matrix *read_exchange(task *t, uint32_t n) {
    mpq_t keep;
    mpq_init(keep);
    if (number_of_option(t, keep, OPTION_EXCHANGE) &&
        (mpq_sgn(keep) < 0 || mpq_cmp_ui(keep, 1, 1) > 0))
        task_refuse(t,
                    "--exchange is the share that each player keeps, and no share may be negative; "
                    "give a number from 0 to 1");
    matrix *shares = matrix_exchange(n, keep);
    mpq_clear(keep);
    return shares;
}

/* Rounding each share to three places moves a row's sum by at most n / 2000. */
static bool check_sums(task *t, const problem *q, const matrix *shares, const char *name) {
    const orbits *o = &shares->symmetry;
    mpq_t off, furthest;
    mpq_inits(off, furthest, NULL);
    uint32_t player = 0;
    for (uint32_t row = 0; row < orbits_rows(o); row++) {
        matrix_row_sum(off, shares, row);
        number_complement(off, off);
        if (q->excess && mpq_sgn(off) > 0)
            continue;
        mpq_abs(off, off);
        if (mpq_cmp(off, furthest) > 0) {
            mpq_swap(furthest, off);
            player = orbits_leader(o, row);
        }
    }
    char *distance = number_decimal(furthest);
    if (mpq_cmp_ui(furthest, LESSER(GREATER(o->players, 20), 200), 2000) > 0)
        task_fail_at(t, RTMX_BAD_INPUT, name, 0,
                     "the shares in row %u are %s from summing to 1; each row is what one player "
                     "gives, so correct it, or allow short rows with --excess",
                     player + 1, distance);
    else if (mpq_sgn(furthest) > 0)
        task_note(
            t, "%s: the rows sum to 1 only to within %s (row %u); the matrix is used as it stands",
            name, distance, player + 1);
    mem_free(distance);
    mpq_clears(off, furthest, NULL);
    return task_ok(t);
}

static bool find_worst(task *t, contract *c) {
    const problem *q = &c->holder->question;
    mpq_set(c->gain, q->margin);
    game_cheapest(t, &c->worst, c->gain, &q->aim, c->holder->shares);
    mpq_neg(c->gain, c->gain);
    c->resolved = !c->worst.key;
    return task_ok(t);
}

static bool resolves_end(task *t, const contract *c, rtmx_end end) {
    const problem *q = &c->holder->question;
    const goal aim = goal_of(q->game->noise->end[end], q->target, q->own.nash);
    deviations found = {0};
    game_some_violations(t, &found, &aim, &(query){c->holder->shares, q->margin, false}, 1);
    const bool resolves = found.count == 0;
    deviations_clear(&found);
    return resolves;
}

bool contract_judge(task *t, contract *c) {
    if (c->holder->shares && game_has_box(c->holder->question.game))
        c->in_box = resolves_end(t, c, RTMX_WORST)  ? SAFETY_SAFE
                    : resolves_end(t, c, RTMX_BEST) ? SAFETY_UNDECIDED
                                                    : SAFETY_REFUTED;
    return task_ok(t);
}

bool contract_find(task *t, contract *c, const rtmx_game *game, mpq_srcptr given) {
    const rtmx_options *options = t->options;
    *c = (contract){.solved = !given && !options->given[OPTION_EXCHANGE] && !options->matrix};
    mpq_init(c->gain);
    if (c->solved) {
        if (options->arith == ARITH_MPFR)
            return task_refuse(t,
                               "--arith mpfr gives a matrix that misses dominance by its rounding; "
                               "use auto or exact here");
        c->resolved = solve_game(t, &c->holder, game) && c->holder->shares;
        return task_ok(t);
    }
    const uint64_t of_solving = BIT(OPTION_PICK) | BIT(OPTION_WITHIN) | BIT(OPTION_ARITH) |
                                BIT(OPTION_PRECISION) | BIT(OPTION_LAWYER);
    const uint64_t rivals = given             ? BIT(OPTION_EXCHANGE) | BIT(OPTION_MATRIX)
                            : options->matrix ? BIT(OPTION_EXCHANGE)
                                              : 0;
    if (!task_forbid(t, of_solving | rivals, "when the matrix is given") ||
        !solve_pose(t, &c->holder, game))
        return false;
    const problem *q = &c->holder->question;
    matrix **shares = &c->holder->shares;
    if (given)
        *shares = copy_array(t, given, game->players);
    else if (options->matrix)
        *shares = read_file(t, &q->own, options->matrix);
    else
        *shares = read_exchange(t, game->players);
    *shares = goal_fold(&q->aim, *shares);
    task_enter(t, PHASE_CHECK);
    return task_ok(t) && check_sums(t, q, *shares, options->matrix ? options->matrix : "matrix") &&
           find_worst(t, c);
}

void contract_clear(contract *c) {
    rtmx_result_free(c->holder);
    deviation_clear(&c->worst);
    mpq_clear(c->gain);
}
