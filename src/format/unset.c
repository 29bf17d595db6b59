/* A word that is not set can hide a file's format, so that the error is about something else. The
 * words that could be parameters are then given values, to see whether the file can be read. */
#include <string.h>

#include "base/index.h"
#include "base/memory.h"
#include "expr/parameters.h"
#include "format/arbiter.h"

enum { MOST_BYTES = 1 << 20, MOST_NAMED = 8, SHOWN_ERROR = 500 };

typedef struct {
    const char *first;
    bool in_sum;   /* it is somewhere beside an operator */
    bool as_label; /* it is in the first line, or starts another */
} sighting;

typedef struct {
    key_index words;
    sighting *seen;
} sightings;

/* The nearest byte on one side that is not to be passed over. The ends are line ends. */
static char beside(const source *s, size_t at, bool after, const char *passed) {
    for (at -= !after; at < s->size; at = after ? at + 1 : at - 1)
        if (!strchr(passed, s->data[at]))
            return s->data[at];
    return '\n';
}

static void sight(sightings *all, const source *s, size_t at, size_t length, bool in_first_line) {
    const size_t count = all->words.count;
    all->seen = mem_reserve(all->seen, count + 1, sizeof *all->seen);
    const size_t number = index_add(&all->words, s->data + at, length);
    if (number == count)
        all->seen[number] = (sighting){.first = s->data + at};
    sighting *one = &all->seen[number];
    one->in_sum |= strchr("+-*/^", beside(s, at, false, " (")) ||
                   strchr("+-*/^", beside(s, at + length, true, " )"));
    one->as_label |= in_first_line || beside(s, at, false, " \"|") == '\n';
}

static void find_words(sightings *all, const source *s) {
    bool in_first_line = true;
    for (size_t at = 0; at < s->size;) {
        const size_t length = expression_word(s->data + at, s->data + s->size);
        if (length && !(at && text_is_digit(s->data[at - 1])))
            sight(all, s, at, length, in_first_line);
        in_first_line &= s->data[at] != '\n';
        at += GREATER(length, 1);
    }
}

static bool any_value(void *context, task *t, mpq_t value, const expression *e) {
    (void)context;
    (void)t;
    mpq_set_ui(value, e->length, 1);
    return true;
}

static void suppose(task *trial, const sightings *all, bool lone_words) {
    for (size_t k = 0; k < all->words.count && trial->parameters->count < LIMIT_PARAMETERS; k++) {
        const char *word = all->words.keys[k].bytes;
        if ((all->seen[k].in_sum || (lone_words && !all->seen[k].as_label)) &&
            expression_is_name(word) && !sheet_is_absent(word) &&
            !parameters_find(trial->parameters, word, strlen(word)))
            parameters_add(trial, trial->parameters, word, OPTION_SET);
    }
}

static bool advise(source *s, sightings *all, const parameters *supposed, size_t first,
                   bool lone_words) {
    text_buffer cure = {0};
    const char *place = NULL;
    for (size_t k = first, named = 0; k < supposed->count && named < MOST_NAMED; k++) {
        const char *name = supposed->items[k].name;
        if (!supposed->items[k].used)
            continue;
        if (named++ == 0)
            place = all->seen[index_add(&all->words, name, strlen(name))].first;
        text_printf(&cure, " --set %.30s=VALUE", name);
    }
    if (!place)
        return false;
    char *error = text_cut(s->t->error.message, SHOWN_ERROR);
    s->t->error = (rtmx_error){0};
    if (!lone_words)
        findings_clear(&s->found);
    if (lone_words)
        task_refuse(s->t, "%s; or, if its words are parameters, add%s", error, cure.data);
    else
        source_refuse_at(s, place, "the payoffs have words with no value; add%s", cure.data);
    mem_free(error);
    mem_free(cure.data);
    return true;
}

static bool try_words(source *s, sightings *all, bool lone_words) {
    rtmx_options quiet = *s->t->options;
    parameters supposed = {.evaluate = any_value};
    task trial = silent_task(s->t, &quiet);
    trial.parameters = &supposed;
    const parameters *known = s->t->parameters;
    for (size_t k = 0; k < known->count; k++)
        parameters_add(&trial, &supposed, known->items[k].name, OPTION_SET);
    suppose(&trial, all, lone_words);
    source again = source_of_bytes(&trial, s->name, s->data, s->size);
    rtmx_game *game = NULL;
    /* Any word could be a parameter, so lone ones count only where the rest leaves no doubt. */
    const bool advised = supposed.count > known->count && arbiter_read(&again, &game, NULL) &&
                         !(lone_words && again.found.count) &&
                         advise(s, all, &supposed, known->count, lone_words);
    if (trial.error.code == RTMX_CANCELLED)
        s->t->error = trial.error;
    rtmx_game_free(game);
    source_close(&again);
    parameters_clear(&supposed);
    return advised || trial.error.code == RTMX_CANCELLED;
}

void advise_on_unset_words(source *s) {
    if (s->t->error.code != RTMX_BAD_INPUT || s->size > MOST_BYTES ||
        s->t->options->given[OPTION_BASE] || strstr(s->t->error.message, "--set") ||
        memchr(s->data, '\0', s->size))
        return;
    sightings all = {0};
    find_words(&all, s);
    if (all.seen && !try_words(s, &all, false))
        try_words(s, &all, true);
    index_clear(&all.words);
    mem_free(all.seen);
}
