/* Writing a result. */
#include "base/limits.h"
#include "base/memory.h"
#include "format/detect/vocabulary.h"
#include "format/saved/result_json.h"
#include "report/report.h"

static void write_csv(page *p, const matrix *shares) {
    const uint32_t n = shares->symmetry.players;
    mpq_t share;
    mpq_init(share);
    for (uint32_t from = 0; from < n && !ferror(p->out); from++)
        for (uint32_t to = 0; to < n; to++) {
            matrix_get(share, shares, from, to);
            char *text = page_entry(p, share);
            fprintf(p->out, "%s%c", text, to + 1 < n ? ',' : '\n');
            mem_free(text);
        }
    mpq_clear(share);
}

bool admit_shares(task *t, uint64_t entries) {
    return entries <= LIMIT_WRITTEN_SHARES ||
           task_refuse(
               t,
               "this format would hold %llu shares, past the limit of %d by %d; use --format json",
               (unsigned long long)entries, LIMIT_LISTED_PLAYERS, LIMIT_LISTED_PLAYERS);
}

uint64_t format_dense_shares(format_choice format, const rtmx_game *game) {
    return format == FORMAT_CSV || format == FORMAT_LATEX ? (uint64_t)game->players * game->players
                                                          : 0;
}

static bool fits(task *t, const rtmx_result *result, format_choice format) {
    return !result->shares ||
           admit_shares(t, format == FORMAT_DOT
                               ? matrix_transfers(result->shares)
                               : format_dense_shares(format, result->question.game));
}

/* These formats hold one matrix, and have no room for the range. */
static void note_range(task *t, const rtmx_result *result) {
    const page words = page_begin(t, NULL, FORMAT_TEXT);
    char *range = words_range(&words, result->range.level[RTMX_G_STAR]);
    task_note(t, "the payoffs are uncertain, and g* is %s; this is the matrix for %s", range,
              result->question.robust ? "every game in the box"
                                      : "the estimate alone, unlike --robust");
    mem_free(range);
}

/* What text says in so many words. */
static void note_what_is_left_out(page *p, const rtmx_result *result) {
    const problem *q = &result->question;
    if (!atomic_load(result->trusted))
        task_note(p->t, "this result was read from a file, and has not been verified");
    else if (p->format != FORMAT_JSON && result->ends[RTMX_WORST] && result->shares)
        note_range(p->t, result);
    if (!result->shares)
        task_note(p->t, "no transfer matrix makes the target %s%s%s", words_concept(&q->own),
                  q->robust ? " in every game of the box" : "",
                  q->own.nash ? "" : "; --concept nash asks less");
    if (p->format != FORMAT_JSON && result->said.amount[RTMX_FEE])
        task_note(p->t, "this format holds only the matrix; text and json also give the fees");
    note_best_margin(p, result);
}

/* Years in prison, read as rewards, make the worst outcome the best. */
static void suggest_costs(task *t, const rtmx_result *result) {
    const rtmx_game *game = result->question.game;
    bool defect = game->pins && !game->origin->costs && !game->kind->stakes &&
                  atomic_load(result->trusted) && result->said.optimum == STANDING_UNIQUE;
    name_buffer buffer;
    for (size_t i = 0; defect && i < LESSER(game_target_size(game), LIMIT_TABLE_PLAYERS); i++)
        defect = stance_of_tags(heading_tags(game_action(&buffer, game, i % game->players,
                                                         result->question.target[i]))) == DEFECT;
    if (defect)
        task_note(t,
                  "the total is greatest when all defect; if the numbers are costs, such as years "
                  "in prison, add --costs");
}

bool write_result(task *t, FILE *out, const rtmx_result *result, format_choice format) {
    if (!fits(t, result, format))
        return false;
    page p = page_begin(t, out, format);
    p.approximate = format != FORMAT_TEXT && result->status == RTMX_APPROXIMATE;
    if (format == FORMAT_TEXT)
        say_result(&p, result);
    else if (format == FORMAT_JSON)
        result_write_json(t, out, result, NULL);
    else if (format == FORMAT_LATEX)
        write_latex(&p, result);
    else if (format == FORMAT_DOT)
        write_dot(&p, result);
    else if (result->shares)
        write_csv(&p, result->shares);
    if (format != FORMAT_TEXT)
        note_what_is_left_out(&p, result);
    suggest_costs(t, result);
    return task_ok(t);
}
