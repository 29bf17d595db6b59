#include "api/formulas.h"

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "check/check.h"
#include "derive/cover.h"
#include "expr/ranges.h"
#include "format/family_read.h"
#include "format/write/write.h"
#include "model/derivation.h"
#include "solve/solve.h"

typedef struct {
    task *t;
    closed_form levels;
    closed_formula formulas;
    range n, c, d;
    comparison found;
} audit;

static bool level_is(const optional *level, const mpq_t value) {
    return level->exists && mpq_equal(level->value, value);
}

/* What is wrong with a result, or NULL. */
static const char *find_mismatch(task *t, const audit *a, const dilemma_case *at,
                                 rtmx_result *result) {
    const optional *found = result->said.level;
    mpq_t s_star, g_star;
    mpq_inits(s_star, g_star, NULL);
    a->levels(s_star, g_star, at);
    const char *mismatch = NULL;
    if (!level_is(&found[RTMX_S_STAR], s_star))
        mismatch = "s* differs";
    else if (!level_is(&found[RTMX_G_STAR], g_star))
        mismatch = "g* differs";
    mpq_clears(s_star, g_star, NULL);
    matrix *shares = NULL;
    for (size_t k = 0; !mismatch && (shares = paper_matrix(&result->question.excess, at, k)); k++) {
        verdict v = {0};
        if (!check_matrix(t, &v, &result->question, shares))
            mismatch = "a matrix does not resolve the game";
        verdict_clear(&v);
        matrix_free(shares);
    }
    return mismatch;
}

static tally *row_of(audit *a, const dilemma_case *at) {
    return &a->found.rows[(size_t)at->graph * PAPER_BASES + (size_t)at->base];
}

/* Takes over the line. */
static void add_mismatch(audit *a, const dilemma_case *at, char *line) {
    row_of(a, at)->mismatches++;
    a->found.total.mismatches++;
    *MEM_PUSH(a->found.failures.lines, a->found.failures.count) = line;
}

static void check_case(audit *a, dilemma_case *at, const rtmx_options *options) {
    task *t = a->t;
    const rtmx_options *own = t->options;
    rtmx_game *game = NULL;
    rtmx_result *result = NULL;
    t->options = options;
    if (game_generate(t, &game) && solve_game(t, &result, game)) {
        at->n = game->players;
        const char *mismatch = find_mismatch(t, a, at, result);
        row_of(a, at)->checked++;
        a->found.total.checked++;
        if (mismatch)
            add_mismatch(a, at, text_format("%s: %s", game->title, mismatch));
    }
    t->options = own;
    rtmx_result_free(result);
    rtmx_game_free(game);
}

static bool makes_dilemma(const dilemma_case *at) {
    mpq_t least;
    mpq_init(least);
    mpq_mul_2exp(least, at->d, at->base != BASE_PD);
    const bool makes = mpq_sgn(at->d) > 0 && mpq_cmp(at->c, least) > 0;
    mpq_clear(least);
    return makes;
}

static void check_parameters(audit *a, rtmx_options *options, const char *c, const char *d) {
    dilemma_case at;
    mpq_inits(at.c, at.d, NULL);
    number_of_text(a->t, at.c, OPTION_C, c);
    number_of_text(a->t, at.d, OPTION_D, d);
    option_put(options, OPTION_C, c);
    option_put(options, OPTION_D, d);
    for (at.base = BASE_PD; at.base <= BASE_STAG_HUNT; at.base++) {
        option_put(options, OPTION_BASE, option_word(OPTION_BASE, at.base));
        if (!makes_dilemma(&at)) {
            *MEM_PUSH(a->found.skipped.lines, a->found.skipped.count) =
                text_format("%s with c = %s and d = %s is not a dilemma, which needs c > %sd > 0",
                            option_word(OPTION_BASE, at.base), c, d, at.base == BASE_PD ? "" : "2");
            continue;
        }
        for (size_t k = 0; k < PAPER_GRAPHS * a->n.count && task_ok(a->t); k++) {
            at.graph = (generator)(k % PAPER_GRAPHS);
            option_put(options, OPTION_GAME, option_word(OPTION_GAME, at.graph));
            option_put(options, OPTION_N, a->n.values[k / PAPER_GRAPHS]);
            check_case(a, &at, options);
        }
    }
    mpq_clears(at.c, at.d, NULL);
}

static bool course_is(const level_course *course, const ratfun *formula) {
    return course->piece_count == 1 && course->pieces->exists &&
           ratfun_equal(&course->pieces->level, formula);
}

static void compare_formulas(audit *a, const dilemma_case *at, const derivation *d) {
    ratfun *closed = ratfun_array(ALL_DERIVED);
    a->formulas(&closed[DERIVED_S_STAR], &closed[DERIVED_G_STAR], at);
    const bool exchange = course_is(&d->levels[DERIVED_S_STAR], &closed[DERIVED_S_STAR]);
    if (exchange && course_is(&d->levels[DERIVED_G_STAR], &closed[DERIVED_G_STAR])) {
        row_of(a, at)->proved++;
        a->found.total.proved++;
    } else {
        add_mismatch(a, at,
                     text_format("%s, n = %u, base = %s: %s differs as a formula in c/d",
                                 option_word(OPTION_GAME, at->graph), at->n,
                                 option_word(OPTION_BASE, at->base), exchange ? "g*" : "s*"));
    }
    ratfun_free_array(closed, ALL_DERIVED);
}

static void prove_case(audit *a, dilemma_case *at, rtmx_options *options) {
    task *t = a->t;
    const rtmx_options *own = t->options;
    family *games = NULL;
    derivation *d = NULL;
    option_put(options, OPTION_GAME, option_word(OPTION_GAME, at->graph));
    option_put(options, OPTION_BASE, option_word(OPTION_BASE, at->base));
    option_put(options, OPTION_VARY, at->base == BASE_PD ? "c/d=1..inf" : "c/d=2..inf");
    t->options = options;
    if (read_family(t, &games, NULL) && derivation_new(t, &d, games, NULL, NULL) &&
        derivation_find(t, d)) {
        at->n = d->game->players;
        compare_formulas(a, at, d);
    }
    t->options = own;
    derivation_free(d);
    family_free(games);
}

/* For every c and d that make a dilemma, with this many players. */
static void prove_size(audit *a, rtmx_options *options, const char *n) {
    mpq_t players;
    mpq_init(players);
    const bool too_many = number_of_text(a->t, players, OPTION_N, n) &&
                          mpq_cmp_ui(players, LIMIT_DERIVED_ROWS, 1) > 0;
    mpq_clear(players);
    if (too_many)
        *MEM_PUSH(a->found.skipped.lines, a->found.skipped.count) = text_format(
            "n = %s is checked on the grid only, since formulas are derived up to n = %d", n,
            LIMIT_DERIVED_ROWS);
    option_put(options, OPTION_N, n);
    option_put(options, OPTION_C, NULL);
    option_put(options, OPTION_D, NULL);
    for (size_t row = 0; row < PAPER_ROWS && !too_many && task_ok(a->t); row++) {
        dilemma_case at = {.graph = (generator)(row / PAPER_BASES),
                           .base = (base_choice)(row % PAPER_BASES)};
        prove_case(a, &at, options);
    }
}

static void check_grid(audit *a) {
    rtmx_options *options = options_copy(a->t->options);
    option_put(options, OPTION_VERBOSE, NULL);
    if ((double)a->n.count * (double)a->c.count * (double)a->d.count > LIMIT_POINTS)
        task_refuse(a->t, "the grid is past the limit of %d points; take longer steps",
                    LIMIT_POINTS);
    if (options->arith == ARITH_MPFR)
        task_refuse(a->t,
                    "--arith mpfr cannot show that two fractions are equal; use auto or exact");
    for (size_t k = 0; task_ok(a->t) && k < a->c.count * a->d.count; k++)
        check_parameters(a, options, a->c.values[k / a->d.count], a->d.values[k % a->d.count]);
    for (size_t k = 0; task_ok(a->t) && k < a->n.count; k++)
        prove_size(a, options, a->n.values[k]);
    rtmx_options_free(options);
}

static bool read_axis(task *t, range *r, option_id id) {
    return range_read(t, r, id, option_describe(id, "formulas").preset);
}

bool formulas_check(task *t, FILE *out, size_t *mismatches, closed_form levels,
                    closed_formula formulas) {
    const uint64_t allowed = BIT(OPTION_N) | BIT(OPTION_C) | BIT(OPTION_D);
    audit a = {.t = t, .levels = levels, .formulas = formulas};
    format_choice format = FORMAT_TEXT;
    if (write_format(t, &format, "formulas") &&
        task_forbid(t, (BIT(OPTION_ARITH) - 1) & ~allowed, "for formulas") &&
        read_axis(t, &a.n, OPTION_N) && read_axis(t, &a.c, OPTION_C) &&
        read_axis(t, &a.d, OPTION_D))
        check_grid(&a);
    write_begin(t);
    if (task_ok(t) && out)
        write_comparison(t, out, &a.found, format);
    if (mismatches)
        *mismatches = a.found.total.mismatches;
    range_clear(&a.n);
    range_clear(&a.c);
    range_clear(&a.d);
    mem_free_strings(a.found.skipped.lines, a.found.skipped.count);
    mem_free_strings(a.found.failures.lines, a.found.failures.count);
    return write_finish(t, out);
}

rtmx_code rtmx_formulas(FILE *out, size_t *mismatches, const rtmx_options *options,
                        rtmx_error *error) {
    task t;
    task_begin(&t, options);
    formulas_check(&t, out, mismatches, paper_levels, paper_formulas);
    return task_end(&t, error);
}
