/* What a saved result says that depends on its kind of game. By default the target is a profile,
 * and so is the key of each deviation. */
#include "base/limits.h"
#include "base/memory.h"
#include "format/saved/result_json.h"
#include "model/profile.h"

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

static bool read_profile(source *s, uint32_t *profile, const json *root, const rtmx_game *game) {
    if (!json_is_absent(json_get(s, root, "policy")) && json_get(s, root, "states"))
        return result_reject_at(
            s, root, "the result has states, and the game has none; is this the right game?");
    return result_read_profile(s, profile, result_need(s, root, "target", JSON_ARRAY), game,
                               "target");
}

game_reader reader_of(const rtmx_game *game) {
    return game->kind->reader ? *game->kind->reader
                              : (game_reader){.key = read_profile_key, .target = read_profile};
}

bool read_json_deviation(source *s, deviation *d, const json *object, const rtmx_game *game) {
    *d = (deviation){0};
    if (result_read_index(s, &d->player, result_need(s, object, "player", JSON_NUMBER),
                          game->players) &&
        reader_of(game).key(s, d, object, game))
        return true;
    deviation_clear(d);
    return false;
}
