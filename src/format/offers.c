/* Finds the ways to read a file by reading it with each answer to each doubt, so that no option is
 * offered unless it gives a game. */
#include "base/memory.h"
#include "format/arbiter.h"
#include "format/table/tables.h"

enum { MOST_TRIALS = 24, MOST_OFFERS = 6, MOST_DEPTH = 4, SHOWN_SUMMARY = 220 };

typedef struct {
    source *s;
    offer_list *found;
    bool thorough; /* it also tries the other answers to what a reading assumes */
    size_t trials;
    char *obstacle; /* what stood in the way of the first trial that led nowhere */
} search;

static void clear_columns(column_notes *columns) {
    for (size_t k = 0; k < columns->count; k++)
        mem_free(columns->notes[k].heading);
    mem_free(columns->notes);
}

void offers_clear(offer_list *found) {
    for (size_t k = 0; k < found->count; k++) {
        arguments_clear(&found->items[k].added);
        arguments_clear(&found->items[k].all);
        account_clear(&found->items[k].account);
    }
    mem_free(found->items);
    clear_columns(&found->columns);
}

static void keep_offer(offer_list *found, source *trial, const argument_list *added) {
    argument_list all = arguments_given(trial->t->options);
    arguments_add(&all, &trial->found.pins);
    for (size_t k = 0; k < found->count; k++)
        if (arguments_equal(&found->items[k].all, &all)) {
            arguments_clear(&all);
            return;
        }
    offer *one = MEM_PUSH(found->items, found->count);
    *one = (offer){.all = all, .account.words = text_take(&trial->account)};
    arguments_add(&one->added, added);
    for (size_t k = 0; k < trial->found.count; k++)
        *MEM_PUSH(one->account.assumed, one->account.count) = source_assumption(trial, k);
}

static void try_reading(search *f, const argument_list *added, size_t depth);

static void try_answers(search *f, const doubt *d, size_t first, const argument_list *added,
                        size_t depth) {
    for (size_t k = first; k < d->count && depth < MOST_DEPTH; k++) {
        argument_list more = {0};
        arguments_add(&more, added);
        arguments_add(&more, &d->answers[k]);
        if (!arguments_equal(&more, added))
            try_reading(f, &more, depth + 1);
        arguments_clear(&more);
    }
}

static void try_reading(search *f, const argument_list *added, size_t depth) {
    task *t = f->s->t;
    if (f->trials++ >= MOST_TRIALS || f->found->count == MOST_OFFERS ||
        t->error.code == RTMX_CANCELLED)
        return;
    rtmx_options *options = options_copy(t->options);
    arguments_apply(options, added);
    task silent = silent_task(t, options);
    source again = source_of_bytes(&silent, f->s->name, f->s->data, f->s->size);
    rtmx_game *game = NULL;
    column_notes columns = {0};
    const bool read =
        arbiter_read(&again, &game, f->thorough && !f->found->count ? &columns : NULL) &&
        table_end(&again, &game);
    rtmx_game_free(game);
    if (read && !f->found->count)
        f->found->columns = columns;
    else
        clear_columns(&columns);
    if (read)
        keep_offer(f->found, &again, added);
    for (size_t k = 0; read && f->thorough && k < again.found.count; k++)
        try_answers(f, &again.found.assumed[k], 1, added, depth);
    try_answers(f, &again.found.question, 0, added, depth);
    if (!read && !f->obstacle && depth) {
        char *typed = arguments_typed(added);
        f->obstacle = text_format("%s (that is with %s)", silent.error.message, typed);
        mem_free(typed);
    }
    if (silent.error.code == RTMX_CANCELLED)
        t->error = silent.error;
    source_close(&again);
    rtmx_options_free(options);
}

static void tell_offers(source *s, const offer_list *found) {
    const rtmx_options *options = s->t->options;
    argument_list answers[MOST_OFFERS];
    for (size_t k = 0; k < found->count; k++)
        answers[k] = found->items[k].added;
    if (!options->offer)
        source_list_answers(s, answers, found->count);
    for (size_t k = 0; k < found->count && options->offer; k++) {
        char *typed = arguments_typed(&answers[k]);
        char *shown = text_printable(typed);
        char *words = text_label(found->items[k].account.words, SHOWN_SUMMARY);
        task_offer(s->t, shown, words);
        mem_free(typed);
        mem_free(shown);
        mem_free(words);
    }
}

void offers_explain(source *s) {
    offer_list found = {0};
    search f = {.s = s, .found = &found};
    if (s->t->error.code == RTMX_BAD_INPUT)
        try_answers(&f, &s->found.question, 0, &(argument_list){0}, 0);
    /* A refusal that has its own cure says more than an answer that failed. */
    if (!found.count && f.obstacle && s->t->error.code == RTMX_BAD_INPUT &&
        !strstr(s->t->error.message + strlen(s->name), "; ")) {
        s->t->error = (rtmx_error){0};
        task_refuse(s->t, "%s", f.obstacle);
    }
    tell_offers(s, &found);
    mem_free(f.obstacle);
    offers_clear(&found);
}

void offers_find(offer_list *found, source *s) {
    *found = (offer_list){0};
    search f = {.s = s, .found = found, .thorough = true};
    try_reading(&f, &(argument_list){0}, 0);
    mem_free(f.obstacle);
}
