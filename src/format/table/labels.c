/* The actions that a sheet names. */
#include <string.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/detect/propose.h"
#include "format/table/plays.h"

enum { MOST_COMPARED = 64 };

static uint32_t number_label(labels *l, label_index *index, size_t list, const char *label,
                             label_match match) {
    const uint32_t action = label_number(index, label, match);
    if (action == l->counts[list])
        *MEM_PUSH(l->names[list], l->counts[list]) = mem_string(label);
    return action;
}

static bool read_episode(labels *l, label_index *indexes, const plays *p, size_t e,
                         label_match match) {
    for (size_t i = 0; i < p->players; i++) {
        const sheet_row *row = plays_row(p, e, i);
        const size_t column = p->action[p->rows ? 0 : i];
        const char *label = sheet_name(sheet_cell(p->s, row, column));
        if (!*label)
            return source_refuse(p->s->source, row->line,
                                 "column %zu has no action; fill it in, or remove the row if it is "
                                 "a total or a remark",
                                 column + 1);
        const size_t list = i % l->lists;
        l->chosen[e * p->players + i] = number_label(l, &indexes[list], list, label, match);
    }
    return e % 65536 || task_tick(p->s->source->t, -1);
}

bool labels_read(labels *l, const plays *p, bool shared, label_match match) {
    const size_t lists = shared ? 1 : p->players;
    *l = (labels){.lists = lists,
                  .names = mem_new(lists, sizeof *l->names),
                  .counts = mem_new(lists, sizeof *l->counts),
                  .chosen = mem_new(p->episodes * p->players, sizeof *l->chosen)};
    label_index *indexes = mem_new(lists, sizeof *indexes);
    for (size_t e = 0; e < p->episodes && read_episode(l, indexes, p, e, match);)
        e++;
    for (size_t k = 0; k < lists; k++)
        label_index_clear(&indexes[k]);
    mem_free(indexes);
    return task_ok(p->s->source->t);
}

void labels_clear(labels *l) {
    for (size_t k = 0; k < l->lists; k++)
        mem_free_strings(l->names[k], l->counts[k]);
    mem_free(l->names);
    mem_free(l->counts);
    mem_free(l->chosen);
    *l = (labels){0};
}

/* Finds two actions of one list that the match would join. */
static bool find_twins(const char *twins[2], const labels *l, label_match match) {
    bool found = false;
    for (size_t k = 0; k < l->lists && !found; k++) {
        key_index forms = {0};
        for (uint32_t a = 0; a < l->counts[k] && !found; a++) {
            char *form = label_form(l->names[k][a], match);
            const uint32_t first = index_add(&forms, form, strlen(form));
            twins[0] = l->names[k][first];
            twins[1] = l->names[k][a];
            found = first < a;
            mem_free(form);
        }
        index_clear(&forms);
    }
    return found;
}

bool labels_would_join(const labels *l, label_match match) {
    const char *twins[2];
    return find_twins(twins, l, match);
}

bool labels_ignore_case(const labels *l, const plays *p, bool complete) {
    const rtmx_options *options = p->s->source->t->options;
    const char *twins[2];
    if (options->letter_case == CASE_KEEP || !find_twins(twins, l, LABELS_ANY_CASE))
        return false;
    return !complete || options->given[OPTION_CASE] ||
           source_refuse(p->s->source, plays_row(p, 0, 0)->line,
                         "'%.30s' and '%.30s' could be one action or two", twins[0], twins[1]) ||
           source_offer_either(p->s->source, OPTION_CASE, "ignore", "keep");
}

/* A bare table may give a player one action on purpose. */
bool labels_give_choices(const labels *l, const plays *p, bool repeats) {
    source *s = p->s->source;
    size_t i = 0;
    while (i < l->lists && l->counts[i] > 1)
        i++;
    bool log = repeats || p->rows;
    for (size_t k = 0; i < l->lists && p->r && k < p->s->used; k++)
        log |= column_kind(p->s, p->s->columns[k]) == HEADING_CLOCK;
    if (i == l->lists || (!log && (!p->r || owners_are_as_written(p->s))))
        return true;
    char *who = l->lists > 1 ? text_format("player %zu", i + 1) : mem_string("everyone");
    if (log)
        source_refuse(s, plays_row(p, 0, i)->line,
                      "%s takes only the action '%.30s', so the log does not show what any other "
                      "would bring; add episodes in which another is taken, or state the rule with "
                      "--payoff or --cooperator",
                      who, l->names[i][0]);
    else
        source_assume(s, plays_row(p, 0, i)->line, "%s is taken to have no action but '%.30s'", who,
                      l->names[i][0]);
    mem_free(who);
    return !log && source_offer(s, OPTION_ACTIONS, s->found.pins.value[OPTION_ACTIONS]);
}

/* Names such as "low 1" and "low 2" differ on purpose. */
static bool looks_misspelt(const char *a, const char *b) {
    return !strpbrk(a, "0123456789") && text_near(a, b);
}

/* Whether no later episode has any of the first one's actions. */
static bool first_stands_alone(const labels *l, const plays *p) {
    for (size_t k = p->players; k < p->episodes * p->players; k++)
        if (l->chosen[k] == l->chosen[k % p->players])
            return false;
    return p->episodes > 4;
}

char *labels_suspicion(const labels *l, const plays *p) {
    if (first_stands_alone(l, p))
        return text_format("; only line %zu has the action '%.30s', so it may be a second header",
                           plays_row(p, 0, 0)->line, l->names[0][0]);
    for (size_t k = 0; k < l->lists; k++)
        for (size_t a = 0; a < LESSER(l->counts[k], MOST_COMPARED); a++)
            for (size_t b = 0; b < a; b++)
                if (looks_misspelt(l->names[k][b], l->names[k][a]))
                    return text_format("; '%.30s' and '%.30s' are read as two actions",
                                       l->names[k][b], l->names[k][a]);
    return mem_string("");
}
