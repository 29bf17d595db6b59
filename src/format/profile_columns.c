#include "format/profile_columns.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

enum { MOST_MATCHED = 4 * LIMIT_TABLE_PLAYERS };

static bool is_letter(char c) {
    return text_is_digit(c) || (c >= 'a' && c <= 'z') || (uint8_t)c >= 0x80;
}

/* Cuts a word out of a folded heading, with the marks beside it. */
static bool cut_word(char *text, const char *word) {
    char *found = strstr(text, word);
    if (!found)
        return false;
    const char *after = found + strlen(word);
    after += *after == 's' && !is_letter(after[1]);
    while (*after && !is_letter(*after))
        after++;
    while (found > text && !is_letter(found[-1]))
        found--;
    memmove(found, after, strlen(after) + 1);
    return true;
}

/* Whose column this is: "Ann payoff" and "action_ann" are both "ann". */
static char *owner_of(const char *heading, bool *is_payoff) {
    static const char *const payoff_words[] = {"payoff", "reward", "utility",
                                               "return", "score",  "point"};
    static const char *const action_words[] = {"action", "strategy", "choice", "move", "answer"};
    char *owner = text_fold(heading);
    *is_payoff = false;
    for (size_t k = 0; k < LENGTH(payoff_words) && !*is_payoff; k++)
        *is_payoff = cut_word(owner, payoff_words[k]);
    for (size_t k = 0;
         k < LENGTH(action_words) && !*is_payoff && !cut_word(owner, action_words[k]);)
        k++;
    return owner;
}

/* Pairs "X payoff" with "X" or "X action", in any order. False unless every payoff has a partner.
 */
static bool match_headings(profile_columns *p, const sheet *s, const size_t *columns,
                           size_t count) {
    if (!s->header || count > MOST_MATCHED)
        return false;
    char *owner[MOST_MATCHED];
    bool is_payoff[MOST_MATCHED];
    size_t payoffs = 0;
    for (size_t k = 0; k < count; k++) {
        owner[k] = owner_of(sheet_heading(s, columns[k]), &is_payoff[k]);
        payoffs += is_payoff[k];
    }
    bool unique = true;
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b < count && !is_payoff[a]; b++) {
            if (!is_payoff[b] || !*owner[a] || strcmp(owner[a], owner[b]) != 0)
                continue;
            for (size_t k = 0; k < p->actions; k++)
                unique = unique && p->action[k] != columns[a] && p->payoff[k] != columns[b];
            *MEM_PUSH(p->action, p->actions) = columns[a];
            *MEM_PUSH(p->payoff, p->payoffs) = columns[b];
        }
    for (size_t k = 0; k < count; k++)
        mem_free(owner[k]);
    if (unique && p->payoffs == payoffs && payoffs >= 2)
        return true;
    mem_free(p->action);
    mem_free(p->payoff);
    *p = (profile_columns){0};
    return false;
}

/* Numbered actions are whole numbers, and a column that never changes is more likely a remark. */
static bool could_be_actions(const sheet *s, size_t column) {
    size_t other = s->body;
    while (other < s->count && strcmp(sheet_cell(s, &s->rows[other], column),
                                      sheet_cell(s, &s->rows[s->body], column)) == 0)
        other++;
    if (other == s->count)
        return false;
    const bool numeric = sheet_column_is_numeric(s, column);
    for (size_t r = s->body; r < s->count && numeric; r++) {
        const char *cell = sheet_cell(s, &s->rows[r], column);
        const char *mark = strpbrk(cell, ".,/");
        if (mark && mark[1 + strspn(mark + 1, "0")] &&
            (mark[1 + strspn(mark + 1, "0")] | 32) != 'e')
            return false;
    }
    return true;
}

/* A heading that is used for the number of a row, and not for a payoff. */
static bool is_counter(const sheet *s, size_t column) {
    return text_choice(sheet_heading(s, column),
                       "t|step|round|episode|seed|run|trial|id|time|iteration|epoch") >= 0;
}

static void take_halves(profile_columns *p, const size_t *action, const size_t *payoff, size_t n) {
    *p = (profile_columns){.action = mem_copy(action, n, sizeof *action),
                           .payoff = mem_copy(payoff, n, sizeof *payoff),
                           .actions = n,
                           .payoffs = n};
}

/* Actions in one half and payoffs in the other. */
static bool split_in_half(profile_columns *p, const sheet *s, const size_t *columns, size_t count) {
    const size_t n = count / 2;
    if (count % 2 || n < 2)
        return false;
    const bool reversed = !sheet_column_is_numeric(s, columns[count - 1]);
    const size_t *action = columns + (reversed ? n : 0);
    const size_t *payoff = columns + (reversed ? 0 : n);
    for (size_t i = 0; i < LESSER(n, MOST_MATCHED); i++)
        if (!sheet_column_is_numeric(s, payoff[i]) || !could_be_actions(s, action[i]) ||
            is_counter(s, action[i]) || is_counter(s, payoff[i]) ||
            (reversed && sheet_column_is_numeric(s, action[i])))
            return false;
    take_halves(p, action, payoff, n);
    p->by_position = true;
    return true;
}

/* "X" for each player and then "X payoff", as rtmx writes it, whatever X may be. */
static bool has_own_headings(const sheet *s, const size_t *columns, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        const char *player = sheet_heading(s, columns[i]);
        const char *payoff = sheet_heading(s, columns[count / 2 + i]);
        if (strncmp(payoff, player, strlen(player)) != 0 ||
            strcmp(payoff + strlen(player), " payoff") != 0)
            return false;
    }
    return count % 2 == 0;
}

bool profile_columns_are_named(const sheet *s) {
    profile_columns p = {0};
    const bool named =
        has_own_headings(s, s->columns, s->used) || match_headings(&p, s, s->columns, s->used);
    mem_free(p.action);
    mem_free(p.payoff);
    return named;
}

static bool is_among(size_t column, const size_t *columns, size_t count) {
    for (size_t k = 0; k < count; k++)
        if (columns[k] == column)
            return true;
    return false;
}

/* Where only one list is given, the other is the columns that remain. */
static bool follow_options(profile_columns *p, const sheet *s, const size_t *columns,
                           size_t count) {
    char *const *text = s->source->t->options->text;
    if ((text[OPTION_ACTIONS] && !sheet_pick(s, &p->action, &p->actions, OPTION_ACTIONS)) ||
        (text[OPTION_PAYOFFS] && !sheet_pick(s, &p->payoff, &p->payoffs, OPTION_PAYOFFS)))
        return false;
    for (size_t k = 0; k < count; k++)
        if (!text[OPTION_ACTIONS] && !is_among(columns[k], p->payoff, p->payoffs))
            *MEM_PUSH(p->action, p->actions) = columns[k];
        else if (!text[OPTION_PAYOFFS] && !is_among(columns[k], p->action, p->actions))
            *MEM_PUSH(p->payoff, p->payoffs) = columns[k];
    return p->actions == p->payoffs ||
           source_refuse(s->source, s->rows[s->body].line,
                         "that makes %zu columns of actions and %zu of payoffs; name one for each "
                         "player with both --actions and --payoffs",
                         p->actions, p->payoffs);
}

bool profile_columns_find(profile_columns *p, const sheet *s) {
    char *const *text = s->source->t->options->text;
    const size_t *columns = s->columns + s->indexed;
    const size_t count = s->used - s->indexed;
    *p = (profile_columns){0};
    if (text[OPTION_ACTIONS] || text[OPTION_PAYOFFS])
        return follow_options(p, s, columns, count);
    if (has_own_headings(s, s->columns, s->used)) {
        take_halves(p, s->columns, s->columns + s->used / 2, s->used / 2);
        return true;
    }
    if (match_headings(p, s, columns, count)) {
        p->left_some_out = 2 * p->actions < count;
        return true;
    }
    if (split_in_half(p, s, columns, count))
        return true;
    /* A row with more cells than the rest usually has decimal commas, or a stray separator. */
    const sheet_row *row = &s->rows[s->body];
    const size_t usual = s->header ? s->header->width + s->header_shift : row->width;
    while (row < &s->rows[s->count - 1] && row->width <= usual)
        row++;
    if (row->width > usual)
        return source_refuse(s->source, row->line,
                             "this row has %zu cells, not %zu; quote any cell that holds the "
                             "separator, or name the columns with --actions and --payoffs",
                             row->width, usual);
    return source_refuse(
        s->source, s->header ? s->header->line : s->rows[s->body].line,
        "these %zu columns are not an action for each player and then a payoff for "
        "each; name them with --actions and --payoffs, or for an edge list add --base",
        count);
}
