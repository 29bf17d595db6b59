/* What the two files of this kind's words share. */
#ifndef RTMX_GAME_MARKOV_WORDS_H
#define RTMX_GAME_MARKOV_WORDS_H

#include "game/markov/one_shot.h"
#include "report/text/page.h"

extern const deviation_words POLICY_WORDS;

void words_add_state(text_buffer *out, const rtmx_game *game, size_t state);

#endif
