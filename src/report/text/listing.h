/* The order in which people see the players. Where a game's own order is arbitrary and its players
 * are all numbered, as in 7 or n7, they are listed by number. Any other game keeps its own order,
 * which is that of its profiles. */
#ifndef RTMX_REPORT_TEXT_LISTING_H
#define RTMX_REPORT_TEXT_LISTING_H

#include "model/game.h"

/* Both arrays are NULL where the order is the game's own. */
typedef struct {
    const rtmx_game *game;
    uint32_t *player; /* at each place */
    uint32_t *place;  /* of each player */
} listing;

listing listing_of(const rtmx_game *game);
void listing_clear(listing *l);

static inline uint32_t listing_player(const listing *l, uint32_t place) {
    return l->player ? l->player[place] : place;
}

const char *listing_name(name_buffer *buffer, const listing *l, uint32_t place);

/* As matrix_row, with places for players. */
void listing_row(runs *row, const listing *l, const matrix *shares, uint32_t from);

#endif
