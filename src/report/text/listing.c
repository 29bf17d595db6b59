#include "report/text/listing.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "report/text/game_words.h"

/* A name as a stem and the number that ends it. */
typedef struct {
    const char *name;
    size_t stem;
    uint64_t number;
    uint32_t player;
} numbered;

/* False if the name does not end in a number. */
static bool split_name(numbered *key, const char *name, uint32_t player) {
    const size_t length = strlen(name);
    *key = (numbered){.name = name, .stem = length, .player = player};
    while (key->stem && text_is_digit(name[key->stem - 1]))
        key->stem--;
    return text_count(&key->number, name + key->stem, length - key->stem);
}

static int compare_numbered(const void *a, const void *b) {
    const numbered *x = a;
    const numbered *y = b;
    const int stems = memcmp(x->name, y->name, LESSER(x->stem, y->stem));
    if (stems || x->stem != y->stem)
        return stems ? stems : ORDER(x->stem, y->stem);
    return x->number != y->number ? ORDER(x->number, y->number) : ORDER(x->player, y->player);
}

/* False unless all the players are numbered, and some are out of order. */
static bool needs_sorting(numbered *keys, const rtmx_game *game) {
    bool disordered = false;
    for (uint32_t i = 0; i < game->players; i++) {
        if (!game->player_names[i] || !split_name(&keys[i], game->player_names[i], i))
            return false;
        disordered = disordered || (i && compare_numbered(&keys[i - 1], &keys[i]) > 0);
    }
    return disordered;
}

listing listing_of(const rtmx_game *game) {
    const uint32_t n = game->players;
    listing l = {.game = game};
    if (!words_of(game).arbitrary_order || !game->player_names)
        return l;
    numbered *keys = mem_new(n, sizeof *keys);
    if (needs_sorting(keys, game)) {
        mem_sort(keys, n, sizeof *keys, compare_numbered);
        l.player = mem_new(n, sizeof *l.player);
        l.place = mem_new(n, sizeof *l.place);
        for (uint32_t k = 0; k < n; k++) {
            l.player[k] = keys[k].player;
            l.place[keys[k].player] = k;
        }
    }
    mem_free(keys);
    return l;
}

void listing_clear(listing *l) {
    mem_free(l->player);
    mem_free(l->place);
}

const char *listing_name(name_buffer *buffer, const listing *l, uint32_t place) {
    return game_player(buffer, l->game, listing_player(l, place));
}

static int compare_runs(const void *a, const void *b) {
    return ORDER(((const run *)a)->first, ((const run *)b)->first);
}

void listing_row(runs *row, const listing *l, const matrix *shares, uint32_t from) {
    if (!l->player) {
        matrix_row(row, shares, from);
        return;
    }
    runs own = {0};
    matrix_row(&own, shares, l->player[from]);
    row->count = 0;
    for (size_t k = 0; k < own.count; k++)
        for (uint32_t j = 0; j < own.items[k].count; j++)
            runs_add(row, l->place[own.items[k].first + j], 1, own.items[k].value);
    mem_sort(row->items, row->count, sizeof *row->items, compare_runs);
    runs_clear(&own);
}
