/* Words for deviations whose keys are profiles. No other report reads such a key. */
#include <string.h>

#include "base/memory.h"
#include "model/profile.h"
#include "report/text/page.h"

enum { MOST_CO_PLAYERS = 6 };

/* ---- Counts ---- */

/* "defects", or "play Left". */
static void add_verb(text_buffer *out, const rtmx_game *game, uint32_t action, bool plural) {
    name_buffer buffer;
    const char *name = game_action(&buffer, game, 0, action);
    const int32_t role = game_role(name);
    char *label = text_label(name, 24);
    if (game->numbered_choices)
        text_printf(out, "choose%s %s", plural ? "" : "s", label);
    else if (role < 0)
        text_printf(out, "play%s %s", plural ? "" : "s", label);
    else
        text_printf(out, "%s%s", role == COOPERATE ? "cooperate" : "defect", plural ? "" : "s");
    mem_free(label);
}

/* "one co-player cooperates" */
static void add_count(text_buffer *out, const rtmx_game *game, uint32_t action, uint32_t count) {
    const uint32_t all = game->players - 1;
    if (count == all)
        text_add_string(out, all == 1 ? "the other " : "every co-player ");
    else if (count <= 1)
        text_add_string(out, count ? "one co-player " : "no co-player ");
    else
        text_printf(out, "%u co-players ", count);
    add_verb(out, game, action, count > 1 && count < all);
}

/* How many co-players take each action. */
static uint32_t *count_actions(const goal *aim, const deviation *d) {
    uint32_t *counts = mem_new(rtmx_game_actions(aim->game, 0), sizeof *counts);
    for (uint32_t j = 0; j < aim->game->players; j++)
        counts[deviation_action_of(d, aim->target, j)] += j != d->player;
    return counts;
}

static void add_total(text_buffer *out, const rtmx_game *game, const uint32_t *counts) {
    mpq_t total, part;
    mpq_inits(total, part, NULL);
    for (uint32_t a = 0; a < game->shared_count; a++) {
        const char *name = game->shared_actions[a];
        number_parse(part, name, strlen(name), SIZE_MAX);
        number_scale(part, part, counts[a], 1);
        mpq_add(total, total, part);
    }
    char *text = number_fraction(total);
    text_printf(out, " (their total is %s)", text);
    mem_free(text);
    mpq_clears(total, part, NULL);
}

/* Where any two players can be exchanged, only the counts matter. Of two, one gives the other. */
static void add_counts(text_buffer *out, const goal *aim, const orbits *alike, const deviation *d) {
    const rtmx_game *game = aim->game;
    const uint32_t actions = rtmx_game_actions(game, 0);
    uint32_t *counts = count_actions(aim, d);
    const bool by_first = actions == 2 && game->players > 2;
    for (uint32_t a = 0, said = 0; a < actions; a++)
        if (by_first ? a == 0 : counts[a] > 0) {
            text_add_string(out, said++ ? " and " : "");
            add_count(out, game, a, counts[a]);
        }
    if (game->numbered_choices && game->players > 2)
        add_total(out, game, counts);
    else if (alike->label && actions == 2 && counts[0] && counts[1])
        text_printf(out, " (co-players off the target: %zu)", deviation_count_others(d));
    mem_free(counts);
}

/* ---- One deviation in full ---- */

static void add_co_players(text_buffer *out, const rtmx_game *game, const deviation *d,
                           size_t count) {
    if (count > MOST_CO_PLAYERS) {
        text_printf(out, "%zu others leave the target (", count);
        words_add_player(out, game, deviation_span(d, 0).first);
        text_add_string(out, " is the first)");
        return;
    }
    for (size_t k = 0; k < deviation_spans(d); k++) {
        const span s = deviation_span(d, k);
        for (uint32_t j = s.first; j < s.first + s.count; j++) {
            text_add_string(out, k == 0 && j == s.first ? "" : ", ");
            words_add_player(out, game, j);
            text_add_string(out, " plays ");
            words_add_action(out, game, j, s.action);
        }
    }
}

static char *spell(const goal *aim, const deviation *d) {
    const rtmx_game *game = aim->game;
    const size_t count = deviation_count_others(d);
    text_buffer out = {0};
    words_add_player(&out, game, d->player);
    text_add_string(&out, " switches to ");
    words_add_action(&out, game, d->player, deviation_action(d));
    if (count == 0) {
        text_add_string(&out, game->players == 2 ? " while the other keeps to the target"
                                                 : " while the others keep to the target");
    } else if (count > 1 && count + 1 == game->players && game_is_binary(game)) {
        text_add_string(&out, " while all the others leave the target");
    } else if (!game->actions && !game_is_binary(game)) {
        text_add_string(&out, " while ");
        add_counts(&out, aim, &aim->symmetry, d);
    } else {
        text_add_string(&out, " while ");
        add_co_players(&out, game, d, count);
    }
    return out.data;
}

/* ---- Without whatever a symmetry makes irrelevant ---- */

static bool all_are_off(const goal *aim, const deviation *d, const runs *players) {
    for (size_t k = 0; k < players->count; k++)
        for (uint32_t j = 0; j < players->items[k].count; j++) {
            const uint32_t player = players->items[k].first + j;
            if (deviation_action_of(d, aim->target, player) == aim->target[player])
                return false;
        }
    return true;
}

/* Whether all the neighbours of a player keep to the target, or all leave it. */
static bool neighbours_agree(const goal *aim, const deviation *d) {
    if (deviation_spans(d) == 0)
        return true;
    runs arcs = {0};
    words_of(aim->game).neighbours(&arcs, aim->game, d->player, false);
    bool agree = all_are_off(aim, d, &arcs);
    words_of(aim->game).neighbours(&arcs, aim->game, d->player, true);
    agree = agree && all_are_off(aim, d, &arcs);
    runs_clear(&arcs);
    return agree;
}

/* The same deviation, with the ring turned to make it the first player's. */
static char *describe_turned(const goal *aim, const deviation *d) {
    const uint32_t n = aim->game->players;
    deviation turned = deviation_alone(0, deviation_action(d));
    for (uint32_t j = 1; j < n; j++) {
        const uint32_t action = deviation_action_of(d, aim->target, (d->player + j) % n);
        if (action != aim->target[j])
            deviation_add_others(&turned, j, 1, action);
    }
    char *words = spell(aim, &turned);
    char *text = text_format("%s, and likewise all round the ring", words);
    mem_free(words);
    deviation_clear(&turned);
    return text;
}

typedef struct {
    const goal *aim;
    const orbits *alike;
    bool neighbours; /* there are such, and all have one target action */
} speaker;

static char *describe(const speaker *s, const deviation *d) {
    const goal *aim = s->aim;
    const size_t off = deviation_count_others(d);
    const bool by_neighbours = s->neighbours && neighbours_agree(aim, d);
    const bool all_agree = off == 0 || (off + 1 == aim->game->players && game_is_binary(aim->game));
    if (!by_neighbours && s->alike->kind == ORBITS_NONE)
        return spell(aim, d);
    if (!by_neighbours && s->alike->kind == ORBITS_ROTATION && !all_agree)
        return describe_turned(aim, d);
    text_buffer out = {0};
    text_add_string(&out,
                    s->alike->kind == ORBITS_NONE ? "a player to be persuaded " : "a player ");
    if (s->alike->label) {
        text_add_string(&out, "meant to ");
        add_verb(&out, aim->game, aim->target[d->player], true);
        text_add_string(&out, " ");
    }
    add_verb(&out, aim->game, deviation_action(d), false);
    text_add_string(&out, " while ");
    if (by_neighbours) {
        text_add_string(&out, "its neighbours ");
        add_verb(&out, aim->game, off ? deviation_action(d) : aim->target[0], true);
    } else {
        add_counts(&out, aim, s->alike, d);
    }
    return out.data;
}

static void summarise(char **texts, const goal *aim, const orbits *alike, const proof *level) {
    const game_words words = words_of(aim->game);
    speaker s = {.aim = aim, .alike = alike};
    s.neighbours = words.neighbours && !orbits_grouped(aim->game->players, aim->target).label;
    for (size_t k = 0; k < level->count; k++)
        texts[k] = describe(&s, &level->items[k].d);
}

const deviation_words PROFILE_WORDS = {.spell = spell, .summarise = summarise};
