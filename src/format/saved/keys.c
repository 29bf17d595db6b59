/* Deviations in JSON. Each form of deviation spells its own keys, beside "player". */
#include <assert.h>

#include "base/limits.h"
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "game/markov/lapse.h"
#include "model/profile.h"

/* ---- Profiles ---- */

static void spool_span(spool *s, uint32_t first, uint32_t action, uint32_t count) {
    spool_text(s, "[");
    spool_count(s, first + 1);
    spool_text(s, ", ");
    spool_count(s, action + 1);
    if (count > 1) {
        spool_text(s, ", ");
        spool_count(s, count);
    }
    spool_text(s, "]");
}

static void write_profile_key(spool *s, const deviation *d, bool short_form) {
    spool_text(s, ", \"action\": ");
    spool_count(s, deviation_action(d) + 1);
    spool_text(s, ", \"others\": [");
    for (size_t k = 0; k < deviation_spans(d); k++) {
        const span others = deviation_span(d, k);
        const uint32_t step = short_form ? others.count : 1;
        for (uint32_t j = 0; j < others.count; j += step) {
            spool_comma(s, k || j);
            spool_span(s, others.first + j, others.action, step);
        }
    }
    spool_text(s, "]");
}

static bool read_span(source *s, span *next, const json *item, uint32_t players) {
    if (item->type != JSON_ARRAY || item->length < 2 || item->length > 3 ||
        item->extent != item->length + 1)
        return result_reject_at(s, item, "a co-player is not given as [player, action]");
    *next = (span){0};
    const bool ok = result_read_index(s, &next->first, item + 1, players) &&
                    result_read_index(s, &next->action, item + 2, LIMIT_ACTIONS) &&
                    (item->length == 2 || result_read_index(s, &next->count, item + 3, players));
    next->count++;
    return ok;
}

static int compare_spans(const void *a, const void *b) {
    return ORDER(((const span *)a)->first, ((const span *)b)->first);
}

static bool read_profile_key(source *s, deviation *d, const json *object, const rtmx_game *game) {
    const json *others = result_need(s, object, "others", JSON_ARRAY);
    uint32_t action = 0;
    if (!others || !result_read_index(s, &action, result_need(s, object, "action", JSON_NUMBER),
                                      LIMIT_ACTIONS))
        return false;
    span *spans = mem_new(others->length, sizeof *spans);
    size_t count = 0;
    for (const json *item = others + 1;
         item < json_next(others) && read_span(s, &spans[count], item, game->players);
         item = json_next(item))
        count++;
    mem_sort(spans, count, sizeof *spans, compare_spans);
    *d = deviation_alone(d->player, action);
    for (size_t k = 0; k < count; k++) {
        const bool fits = spans[k].count <= game->players - spans[k].first;
        if (fits)
            deviation_add_others(d, spans[k].first, spans[k].count, spans[k].action);
        else
            result_reject_at(s, others, "these co-players run past the last player");
    }
    mem_free(spans);
    return task_ok(s->t);
}

/* ---- Policies ---- */

static void write_policy_key(spool *s, const deviation *d, bool short_form) {
    (void)short_form;
    spool_text(s, ", \"state\": ");
    spool_count(s, lapse_own(d).state + 1);
    spool_text(s, ", \"action\": ");
    spool_count(s, lapse_own(d).choice + 1);
    spool_text(s, ", \"others\": [");
    for (size_t k = 0; k < 3 * lapse_departures(d); k++) {
        const departure other = lapse_departure(d, k / 3);
        spool_text(s, k % 3 ? ", " : k ? ", [" : "[");
        spool_count(s, (const uint32_t[]){other.state, other.player, other.choice}[k % 3] + 1);
        spool_text(s, k % 3 == 2 ? "]" : "");
    }
    spool_text(s, "]");
}

static bool read_policy_key(source *s, deviation *d, const json *object, const rtmx_game *game) {
    const json *others = result_need(s, object, "others", JSON_ARRAY);
    departure one = {.player = d->player};
    if (!others ||
        !result_read_index(s, &one.state, result_need(s, object, "state", JSON_NUMBER),
                           game->states) ||
        !result_read_index(s, &one.choice, result_need(s, object, "action", JSON_NUMBER),
                           LIMIT_ACTIONS))
        return false;
    *d = lapse_alone(one);
    JSON_EACH(item, others) {
        if (item->type != JSON_ARRAY || item->length != 3 || item->extent != 4)
            return result_reject_at(s, item, "a co-player is not given as [state, player, action]");
        if (!result_read_index(s, &one.state, item + 1, game->states) ||
            !result_read_index(s, &one.player, item + 2, game->players) ||
            !result_read_index(s, &one.choice, item + 3, LIMIT_ACTIONS))
            return false;
        lapse_add(d, one);
    }
    return true;
}

/* ---- Any form ---- */

typedef struct {
    const deviation_form *form;
    void (*write)(spool *s, const deviation *d, bool short_form);
    bool (*read)(source *s, deviation *d, const json *object, const rtmx_game *game);
} key_spelling;

static const key_spelling SPELLINGS[] = {{&PROFILE_FORM, write_profile_key, read_profile_key},
                                         {&POLICY_FORM, write_policy_key, read_policy_key}};

static const key_spelling *spelling_for(const rtmx_game *game) {
    const key_spelling *found = NULL;
    for (size_t k = 0; k < LENGTH(SPELLINGS); k++)
        if (SPELLINGS[k].form == game->kind->form)
            found = &SPELLINGS[k];
    assert(found);
    return found;
}

void spool_json_deviation(spool *s, const rtmx_game *game, const deviation *d, bool short_form) {
    spool_text(s, "\"player\": ");
    spool_count(s, d->player + 1);
    spelling_for(game)->write(s, d, short_form);
}

void write_json_deviation(FILE *out, const rtmx_game *game, const deviation *d, bool short_form) {
    spool s;
    spool_begin(&s, out);
    spool_json_deviation(&s, game, d, short_form);
    spool_flush(&s);
}

bool read_json_deviation(source *s, deviation *d, const json *object, const rtmx_game *game) {
    *d = (deviation){0};
    if (result_read_index(s, &d->player, result_need(s, object, "player", JSON_NUMBER),
                          game->players) &&
        spelling_for(game)->read(s, d, object, game))
        return true;
    deviation_clear(d);
    return false;
}
