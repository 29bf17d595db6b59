/* A deviation from a policy, in words. */
#include <string.h>

#include "game/markov/words.h"

enum { MOST_CO_PLAYERS = 4, MOST_STATES = 6 };

void words_add_state(text_buffer *out, const rtmx_game *game, size_t state) {
    words_add_named(out, "state ", game->state_names[state]);
}

static void add_action(text_buffer *out, const rtmx_game *game, departure one) {
    words_add_action(out, game, one.player,
                     game_menu(game, one.state, one.player).actions[one.choice]);
}

/* How many departures from this one on are in its state. */
static size_t count_in_state(const deviation *d, size_t first) {
    size_t end = first;
    while (end < one_shot_departures(d) &&
           one_shot_departure(d, end).state == one_shot_departure(d, first).state)
        end++;
    return end - first;
}

/* "Ann plays D and Bob plays D", for mem_free. */
static char *spell_state(const rtmx_game *game, const deviation *d, size_t first) {
    const size_t count = count_in_state(d, first);
    if (count > MOST_CO_PLAYERS)
        return text_format("%zu others leave the target", count);
    text_buffer out = {0};
    for (size_t k = first; k < first + count; k++) {
        text_add_string(&out, k == first ? "" : k + 1 < first + count ? ", " : " and ");
        words_add_player(&out, game, one_shot_departure(d, k).player);
        text_add_string(&out, " plays ");
        add_action(&out, game, one_shot_departure(d, k));
    }
    return text_take(&out);
}

/* What is done is said once for consecutive states in which it is the same. */
static void add_departures(text_buffer *out, const rtmx_game *game, const deviation *d) {
    char *last = NULL;
    size_t states = 0;
    for (size_t k = 0; k < one_shot_departures(d); k += count_in_state(d, k)) {
        if (states++ >= MOST_STATES)
            continue;
        char *what = spell_state(game, d, k);
        if (last && strcmp(what, last) == 0)
            text_add_string(out, ", ");
        else
            text_printf(out, "%s%s in ", last ? "; " : "", what);
        words_add_state(out, game, one_shot_departure(d, k).state);
        mem_free(last);
        last = what;
    }
    if (states > MOST_STATES)
        text_printf(out, "; and the target is left in %zu more", states - MOST_STATES);
    mem_free(last);
}

static char *spell(const goal *aim, const deviation *d) {
    const rtmx_game *game = aim->game;
    text_buffer out = {0};
    words_add_player(&out, game, d->player);
    text_add_string(&out, " switches to ");
    add_action(&out, game, one_shot_own(d));
    text_add_string(&out, " in ");
    words_add_state(&out, game, one_shot_own(d).state);
    text_add_string(&out, " while ");
    if (one_shot_departures(d))
        add_departures(&out, game, d);
    else
        text_add_string(&out, game->players == 2 ? "the other keeps to the target"
                                                 : "the others keep to the target");
    return out.data;
}

static void summarise(char **texts, const goal *aim, const orbits *alike, const proof *level) {
    (void)alike;
    for (size_t k = 0; k < level->count; k++)
        texts[k] = spell(aim, &level->items[k].d);
}

const deviation_words POLICY_WORDS = {.spell = spell, .summarise = summarise};
