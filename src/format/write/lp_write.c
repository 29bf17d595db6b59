/* The whole transfer program in CPLEX LP text, with integer coefficients so that nothing rounds. */
#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"
#include "format/write/write.h"
#include "model/profile.h"
#include "model/search.h"

enum { TERMS_PER_LINE = 4, MOST_LISTED_ROWS = 1 << 22 };

typedef struct {
    FILE *out;
    const problem *q;
    uint64_t rows;
    runs vector;
    mpz_t common, whole;
} lp_writer;

static void write_deviation(lp_writer *w, const deviation *d) {
    game_vector(&w->vector, &w->q->aim, d);
    mpz_set(w->common, mpq_denref(w->q->margin));
    for (size_t k = 0; k < w->vector.count; k++)
        number_widen(w->common, w->vector.items[k].value);
    fprintf(w->out, " deviation_%llu:%s", (unsigned long long)++w->rows,
            w->vector.count ? "" : " 0 z");
    for (size_t k = 0, terms = 0; k < w->vector.count; k++) {
        const run *r = &w->vector.items[k];
        number_over(w->whole, r->value, w->common);
        mpz_abs(w->whole, w->whole);
        for (uint32_t j = r->first; j < r->first + r->count; j++)
            gmp_fprintf(w->out, "%s %c %Zd t_%u_%u",
                        terms++ % TERMS_PER_LINE == TERMS_PER_LINE - 1 ? "\n  " : "",
                        mpq_sgn(r->value) < 0 ? '-' : '+', w->whole, j + 1, d->player + 1);
    }
    number_over(w->whole, w->q->margin, w->common);
    gmp_fprintf(w->out, " >= %Zd\n", w->whole);
}

static bool has_one_row_each(const rtmx_game *game) {
    return game->kind->search && game->kind->search->temptations;
}

/* Otherwise there is a row for each profile and player, and they are written as they come. */
static bool has_listed_rows(const problem *q) {
    return q->aim.nash || has_one_row_each(q->game) || q->game->kind->form != &PROFILE_FORM;
}

static bool list_rows(task *t, deviations *rows, const goal *aim) {
    const game_kind *kind = aim->game->kind;
    if (!aim->nash && has_one_row_each(aim->game)) {
        kind->search->temptations(rows, aim);
        return true;
    }
    for (uint32_t i = 0; i < aim->game->players; i++)
        if (!kind->form->candidates(rows, aim, i, MOST_LISTED_ROWS - rows->count))
            return task_refuse(t, "the program is past the limit of %d rows; use a smaller game",
                               MOST_LISTED_ROWS);
    return true;
}

static void write_profiles(task *t, lp_writer *w) {
    const problem *q = w->q;
    const uint32_t n = q->game->players;
    for (profile_walk walk = {.t = t, .out = w->out, .game = q->game}; profile_walk_next(&walk);)
        for (uint32_t i = 0; i < n; i++) {
            if (walk.profile[i] == q->target[i])
                continue;
            deviation d = deviation_of_profile(i, walk.profile, q->target, n);
            write_deviation(w, &d);
            deviation_clear(&d);
        }
}

static void write_program(task *t, FILE *out, const problem *q, const deviations *rows) {
    const uint32_t n = q->game->players;
    fputs("\\ t_j_i is the share of player j's reward that goes to player i. The optimum is g*.\n",
          out);
    name_buffer buffer;
    for (uint32_t i = 0; q->game->player_names && i < n; i++) {
        char *shown = text_label(game_player(&buffer, q->game, i), 60);
        fprintf(out, "\\ player %u is %s\n", i + 1, shown);
        mem_free(shown);
    }
    fputs("Maximize\n level: z\nSubject To\n", out);
    for (uint32_t j = 1; j <= n; j++) {
        fprintf(out, " keeps_%u: t_%u_%u - z >= 0\n gives_%u:", j, j, j, j);
        for (uint32_t i = 1; i <= n; i++)
            fprintf(out, "%s + t_%u_%u", i % (2 * TERMS_PER_LINE) ? "" : "\n  ", j, i);
        fputs(q->excess ? " <= 1\n" : " = 1\n", out);
    }
    lp_writer w = {.out = out, .q = q};
    mpz_inits(w.common, w.whole, NULL);
    for (size_t k = 0; k < rows->count && task_tick(t, (double)k / (double)rows->count); k++)
        write_deviation(&w, &rows->items[k]);
    if (!has_listed_rows(q))
        write_profiles(t, &w);
    mpz_clears(w.common, w.whole, NULL);
    runs_clear(&w.vector);
    fputs("End\n", out);
}

bool write_lp(task *t, FILE *out, const problem *q) {
    const uint32_t n = q->game->players;
    if (n > LIMIT_LISTED_PLAYERS)
        return task_refuse(
            t,
            "the program has n * n columns, and %u players are past the limit of %d; "
            "use a smaller game",
            n, LIMIT_LISTED_PLAYERS);
    deviations rows = {0};
    if (has_listed_rows(q) ? list_rows(t, &rows, &q->aim)
                           : game_may_expand(t, q->game, LIMIT_EXPANDED_PLAYERS, "the program"))
        write_program(t, out, q, &rows);
    deviations_clear(&rows);
    return task_ok(t);
}
