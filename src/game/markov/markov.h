/* A Markov game: states, and in each state a game whose profiles give rewards and lead on by
 * chance. A profile in a state is a *play*. Plays are numbered by state, and then in dictionary
 * order. */
#ifndef RTMX_GAME_MARKOV_MARKOV_H
#define RTMX_GAME_MARKOV_MARKOV_H

#include "model/dynamics.h"

typedef struct {
    uint32_t to;
    uint32_t chance; /* among the numbers; it is above 0 */
} transition;

typedef struct {
    uint32_t players, states;
    size_t plays;
    mpq_t discount;
    uint32_t *menu_start, *menus; /* by state, then player */
    uint32_t *play_start;         /* by state */
    uint32_t *rewards;            /* [play][player], among the numbers */
    uint32_t *step_start;         /* by play */
    transition *steps;            /* by play, then successor; their chances sum to at most 1 */
    catalogue numbers;

    /* Set by markov_finish. */
    double *rough;   /* the numbers, as number_rough gives them */
    double *largest; /* each player's reward, in size */
    double rough_discount;
    double horizon;  /* at least the discounted number of plays from any state, roughly */
    uint32_t widest; /* the most steps of one play */
} markov;

extern const game_kind MARKOV_KIND;
ATTACHED extern const struct game_reader MARKOV_READER;
ATTACHED extern const struct game_writer MARKOV_WRITER;
ATTACHED extern const struct game_words MARKOV_WORDS;

static inline menu markov_menu(const markov *m, uint32_t state, uint32_t player) {
    const uint32_t *start = &m->menu_start[(size_t)state * m->players + player];
    return (menu){m->menus + start[0], start[1] - start[0]};
}

/* How far apart two plays of a state are if they differ by one place in this player's action. */
static inline uint32_t markov_stride(const markov *m, uint32_t state, uint32_t player) {
    uint32_t stride = 1;
    for (uint32_t j = player + 1; j < m->players; j++)
        stride *= markov_menu(m, state, j).count;
    return stride;
}

/* The place on its menu of what a player does in a play of the state. */
static inline uint32_t markov_choice(const markov *m, uint32_t state, uint32_t play,
                                     uint32_t player) {
    return (play - m->play_start[state]) / markov_stride(m, state, player) %
           markov_menu(m, state, player).count;
}

/* The same play, but for that. */
static inline uint32_t markov_switch(const markov *m, uint32_t state, uint32_t play,
                                     uint32_t player, uint32_t choice) {
    return play +
           (choice - markov_choice(m, state, play, player)) * markov_stride(m, state, player);
}

static inline mpq_srcptr markov_reward(const markov *m, uint32_t play, uint32_t player) {
    return m->numbers.values[m->rewards[(size_t)play * m->players + player]];
}

static inline mpq_srcptr markov_chance(const markov *m, uint32_t step) {
    return m->numbers.values[m->steps[step].chance];
}

/* The discounted mean of the values after a play, in doubles. */
static inline double markov_rough_future(const markov *m, uint32_t play, const double *values) {
    double sum = 0;
    for (uint32_t k = m->step_start[play]; k < m->step_start[play + 1]; k++)
        sum += m->rough[m->steps[k].chance] * values[m->steps[k].to];
    return m->rough_discount * sum;
}

/* ---- build.c: a game is written in order, and the caller keeps within the limits ---- */

markov *markov_new(uint32_t players);
void markov_free(markov *m);

/* About what a game of this size takes. */
size_t markov_bytes(size_t players, size_t plays, size_t steps);

/* Starts a state. Its plays follow, all of them. */
void markov_add_state(markov *m, const menu *menus);

/* Starts a play. Its steps follow, to distinct states in rising order. */
void markov_add_play(markov *m, const uint32_t *rewards);
void markov_add_step(markov *m, transition step);

/* A play that leads, sooner or later, back to its own state; or UINT32_MAX if there is none. */
uint32_t markov_find_cycle(const markov *m);

/* Takes over `m`, whose discount is below 1, or is 1 with no cycle. The game has no names yet. */
rtmx_game *markov_finish(markov *m);

rtmx_game *markov_transferred(const rtmx_game *game, const matrix *shares);

#endif
